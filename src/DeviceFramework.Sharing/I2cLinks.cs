using System;
using System.Collections;

namespace DeviceFramework;

/// <summary>
/// Who has which address on a shared bus, and the one real connection for each address: libraries refuse to open an
/// address twice. It is also the bus's lock, which every caller holds.
/// </summary>
internal sealed class I2cLinks
{
    private readonly I2cConnectionFactory _connect;
    private readonly ArrayList _links = [];
    private readonly ArrayList _claims = [];
    private bool _closed;

    public I2cLinks(I2cConnectionFactory connect)
    {
        _connect = connect ?? throw new ArgumentNullException(nameof(connect));
        Clock = For(-1) as IClock;
    }

    /// <summary>The time of a simulated bus, which its connections pass on.</summary>
    public IClock? Clock { get; }

    /// <summary>Records a connection's address, unless another device would answer to it too.</summary>
    /// <param name="connection">The connection.</param>
    /// <param name="exclusive">Whether it may not even share its device with another connection.</param>
    public void Claim(RoutedConnection connection, bool exclusive)
    {
        CheckFree(connection, connection.Address, exclusive);
        connection.IsExclusive = exclusive;
        Release(connection);
        _claims.Add(connection);
    }

    /// <summary>Throws if another device would answer a connection's transfers to an address.</summary>
    public void CheckFree(RoutedConnection connection, int address, bool exclusive)
    {
        ThrowIfClosed();
        foreach (RoutedConnection other in _claims)
        {
            if (other != connection && (other.Address == address || other.SelectedAddress == address)
                && (other.Segment.IsBelow(connection.Segment) || connection.Segment.IsBelow(other.Segment)
                    || (other.Segment == connection.Segment && (exclusive || other.IsExclusive))))
            {
                throw new InvalidOperationException(
                    "I2C address 0x" + address.ToString("X2") + " on " + connection.Segment + " is already in use on " + other.Segment
                    + ". Equal addresses need channels that are never joined.");
            }
        }
    }

    public void Release(RoutedConnection connection) => _claims.Remove(connection);

    public II2cConnection For(int address)
    {
        ThrowIfClosed();
        for (int i = 0; i < _links.Count; i++)
        {
            var link = (Link)_links[i]!;
            if (link.Address == address)
            {
                return link.Connection;
            }
        }

        var added = new Link(address, _connect(address));
        _links.Add(added);
        return added.Connection;
    }

    public void Close()
    {
        _closed = true;
        foreach (Link link in _links)
        {
            link.Connection.Dispose();
        }

        _links.Clear();
    }

    private void ThrowIfClosed()
    {
        if (_closed)
        {
            throw new ObjectDisposedException(nameof(SharedI2cBus));
        }
    }

    private sealed class Link(int address, II2cConnection connection)
    {
        public readonly int Address = address;
        public readonly II2cConnection Connection = connection;
    }
}
