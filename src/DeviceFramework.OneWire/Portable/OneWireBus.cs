#nullable enable

using System;

namespace DeviceFramework;

/// <summary>A 1-Wire bus, for any number of connections and threads. Make one for each wire. It opens at the first transfer.</summary>
public sealed partial class OneWireBus : IDisposable
{
    internal WireMaster Master { get; }

    /// <summary>The ROM codes of the chips on the wire. The lowest byte of each is its family code, such as 0x28 for a DS18B20.</summary>
    /// <param name="alarmsOnly">Whether to leave out the chips that have no alarm.</param>
    /// <exception cref="ConnectionException">A code was damaged, a chip left during the search, or the master failed.</exception>
    public ulong[] Search(bool alarmsOnly = false)
    {
        using var connection = new OneWireConnection(this);
        return connection.Search(alarmsOnly);
    }

    /// <summary>Closes the master, once no other thread holds the wire.</summary>
    public void Dispose()
    {
        lock (Master)
        {
            Master.Dispose();
        }
    }

    /// <summary>The bus, as error messages give it.</summary>
    public override string ToString() => Master.ToString();
}
