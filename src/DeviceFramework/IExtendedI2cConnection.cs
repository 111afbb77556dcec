using System;

namespace DeviceFramework;

/// <summary>An I2C connection whose device has a second address, or can be given another one.</summary>
/// <remarks>Neither method sends anything. A block that is selected is still added to the address.</remarks>
public interface IExtendedI2cConnection : II2cConnection
{
    /// <summary>Sends later transfers to another address, such as that of the second chip in one package.</summary>
    /// <param name="address">The 7-bit address, or -1 to go back to the connection's own.</param>
    /// <exception cref="NotSupportedException">The connection was made from a device that has one address.</exception>
    void SelectAddress(int address);

    /// <summary>
    /// Says that the chip now answers at another address. That becomes the connection's own, and later transfers go
    /// there. After the chip has lost power, reach its first address with <see cref="SelectAddress"/>.
    /// </summary>
    /// <param name="address">The 7-bit address.</param>
    /// <exception cref="NotSupportedException">The connection was made from a device that has one address.</exception>
    void ChangeAddress(int address);
}
