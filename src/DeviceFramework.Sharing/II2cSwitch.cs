using System;

namespace DeviceFramework;

/// <summary>The chip of an I2C multiplexer. List it on that chip's aggregate, whose forwarded members then satisfy it.</summary>
public interface II2cSwitch : IDisposable
{
    /// <summary>How many channels it has.</summary>
    int ChannelCount { get; }

    /// <summary>Joins this channel to the bus, and no other, or throws.</summary>
    void SelectChannel(int channel);

    /// <summary>Parts every channel from the bus, or throws.</summary>
    void DeselectAll();
}

/// <summary>Makes a new connection to an address on one bus: <c>address => new I2cConnection(1, address)</c>.</summary>
/// <param name="address">The 7-bit address, or -1 for a connection that will only be asked for the time.</param>
public delegate II2cConnection I2cConnectionFactory(int address);

/// <summary>Makes a multiplexer chip's aggregate on a connection: <c>connection => new Switch(connection)</c>.</summary>
public delegate II2cSwitch I2cSwitchFactory(II2cConnection connection);
