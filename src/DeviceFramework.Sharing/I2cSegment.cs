using System;
using System.Collections;

namespace DeviceFramework;

/// <summary>A stretch of I2C wire that devices and multiplexers sit on: the bus itself, or a multiplexer's channel.</summary>
public class I2cSegment
{
    private readonly ArrayList _multiplexers = [];
    private readonly I2cMultiplexer? _upstream;
    private readonly int _channel;

    internal I2cSegment(I2cLinks links, I2cMultiplexer? upstream, int channel)
    {
        Links = links;
        _upstream = upstream;
        _channel = channel;
    }

    /// <summary>The connections of the whole bus, and its one lock.</summary>
    internal I2cLinks Links { get; }

    /// <summary>A connection to a device here. Each transfer selects the way to it first, and no other thread comes between.</summary>
    /// <param name="address">The 7-bit address. Left out, it is the driver's.</param>
    /// <exception cref="InvalidOperationException">A device above or below this segment has the address, so both would answer.</exception>
    public II2cConnection Connect(int address = -1) => Route(address);

    /// <summary>As <see cref="Connect"/>, for a driver that selects a second address or changes its own. Those are checked for clashes too.</summary>
    /// <param name="address">The 7-bit address. Left out, it is the driver's.</param>
    public IExtendedI2cConnection ConnectExtended(int address = -1) => Route(address);

    /// <summary>Adds a multiplexer that sits here. Add all those of a segment before using any channel: one may have been left open.</summary>
    /// <param name="address">The multiplexer's 7-bit address.</param>
    /// <param name="create">Makes its aggregate, which then belongs to the bus: the app must not call it.</param>
    public I2cMultiplexer AddMultiplexer(int address, I2cSwitchFactory create)
    {
        if (create == null)
        {
            throw new ArgumentNullException(nameof(create));
        }

        lock (Links)
        {
            RoutedConnection connection = Route(address);
            bool added = false;
            try
            {
                Links.Claim(connection, exclusive: true);
                var multiplexer = new I2cMultiplexer(this, connection, create(connection));
                _multiplexers.Add(multiplexer);
                added = true;
                return multiplexer;
            }
            finally
            {
                if (!added)
                {
                    connection.Dispose();
                }
            }
        }
    }

    /// <summary>The way here, as error messages give it.</summary>
    public override string ToString() => _upstream == null ? "the main bus" : "channel " + _channel + " of " + _upstream;

    /// <summary>Joins this segment to the bus, and parts every branch beside the way to it.</summary>
    /// <returns>True if that relied on a selection made earlier, which a multiplexer may since have lost.</returns>
    internal bool Select()
    {
        if (_upstream == null)
        {
            return false;
        }

        I2cSegment parent = _upstream.Segment;
        bool assumed = parent.Select();

        // The others first, so that two channels are never joined at once.
        for (int i = 0; i < parent._multiplexers.Count; i++)
        {
            var other = (I2cMultiplexer)parent._multiplexers[i]!;
            if (other != _upstream)
            {
                other.Deselect();
            }
        }

        return !_upstream.Select(_channel) || assumed;
    }

    /// <summary>After a failed transfer: stops trusting the multiplexers on the way here.</summary>
    /// <param name="isolate">Whether to try to part this segment too, because it may be holding the whole bus low.</param>
    internal void Distrust(bool isolate)
    {
        if (isolate)
        {
            _upstream?.TryDeselect();
        }

        for (I2cMultiplexer? multiplexer = _upstream; multiplexer != null; multiplexer = multiplexer.Segment._upstream)
        {
            multiplexer.Distrust();
        }
    }

    internal bool IsBelow(I2cSegment other) => _upstream != null && (_upstream.Segment == other || _upstream.Segment.IsBelow(other));

    internal void Remove(I2cMultiplexer multiplexer) => _multiplexers.Remove(multiplexer);

    internal void DisposeMultiplexers()
    {
        while (_multiplexers.Count > 0)
        {
            ((I2cMultiplexer)_multiplexers[0]!).Dispose();
        }
    }

    private RoutedConnection Route(int address)
    {
        RoutedConnection connection = Links.Clock == null ? new RoutedConnection(this) : new ClockedRoutedConnection(this, Links.Clock);
        connection.TakeAddress(address);
        return connection;
    }
}
