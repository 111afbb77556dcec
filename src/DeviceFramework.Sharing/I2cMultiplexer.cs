using System;
using System.IO;

namespace DeviceFramework;

/// <summary>A multiplexer on a <see cref="SharedI2cBus"/>. It is switched only when a transfer needs another channel.</summary>
public sealed class I2cMultiplexer : IDisposable
{
    private const int None = -1;
    private const int Unknown = -2;

    private readonly RoutedConnection _connection;
    private readonly II2cSwitch _chip;
    private readonly I2cSegment?[] _channels;
    private int _selected = Unknown;
    private bool _disposed;

    internal I2cMultiplexer(I2cSegment segment, RoutedConnection connection, II2cSwitch chip)
    {
        Segment = segment;
        _connection = connection;
        _chip = chip;
        _channels = new I2cSegment[chip.ChannelCount];
    }

    /// <summary>How many channels it has.</summary>
    public int ChannelCount => _channels.Length;

    internal I2cSegment Segment { get; }

    /// <summary>The wire behind a channel, counted from 0.</summary>
    public I2cSegment Channel(int channel)
    {
        if (channel < 0 || channel >= _channels.Length)
        {
            throw new ArgumentOutOfRangeException(nameof(channel), "The channels are 0 to " + (_channels.Length - 1) + ".");
        }

        lock (Segment.Links)
        {
            ThrowIfDisposed();
            return _channels[channel] ??= new I2cSegment(Segment.Links, this, channel);
        }
    }

    /// <summary>Parts its channels if it still answers, and takes it off the bus with all that is behind it.</summary>
    public void Dispose()
    {
        lock (Segment.Links)
        {
            if (_disposed)
            {
                return;
            }

            foreach (I2cSegment? channel in _channels)
            {
                channel?.DisposeMultiplexers();
            }

            TryDeselect();
            _disposed = true;
            Segment.Remove(this);
            _chip.Dispose();
            _connection.Dispose();
        }
    }

    /// <summary>Its address and the way to it, as error messages give them.</summary>
    public override string ToString() => "multiplexer 0x" + _connection.Address.ToString("X2") + (Segment is SharedI2cBus ? "" : " on " + Segment);

    /// <summary>Selects a channel, or <see cref="None"/>. Returns false if it was taken to be selected already.</summary>
    internal bool Select(int channel)
    {
        ThrowIfDisposed();
        int before = _selected;
        if (before == channel)
        {
            return false;
        }

        _selected = Unknown;
        int landed = _connection.WritesThatMayHaveLanded;
        try
        {
            if (channel == None)
            {
                _chip.DeselectAll();
            }
            else
            {
                _chip.SelectChannel(channel);
            }
        }
        catch (IOException error)
        {
            // One that was closed and never heard us is still closed, and need not hold up its neighbours.
            if (before == None && landed == _connection.WritesThatMayHaveLanded)
            {
                _selected = None;
            }

            // The caller's device has seen nothing. The kind is kept, since that device may have lost power too.
            throw new ConnectionException(
                error is ConnectionException cause ? cause.Kind : ConnectionErrorKind.Other,
                "I2C " + this + " could not be switched. " + error.Message,
                error)
            { MayHaveLanded = false };
        }

        _selected = channel;
        return true;
    }

    internal void Deselect() => Select(None);

    internal void TryDeselect()
    {
        try
        {
            Deselect();
        }
        catch (IOException)
        {
            // Its state is now unknown, so the next transfer that passes here tries again, and reports it.
        }
    }

    // Losing power closes a multiplexer, so one that was closed is closed still.
    internal void Distrust() => _selected = _selected == None ? None : Unknown;

    private void ThrowIfDisposed()
    {
        if (_disposed)
        {
            throw new ObjectDisposedException(ToString());
        }
    }
}
