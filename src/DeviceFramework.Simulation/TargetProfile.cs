namespace DeviceFramework.Simulation;

/// <summary>Whose limits a simulated connection has, as an app meets them through this framework's own connections.</summary>
public enum TargetProfile
{
    /// <summary>No target's: any length of transfer, exact waits and an exact clock.</summary>
    None,

    /// <summary>
    /// A classic ESP32. Waits and the clock go in steps of 10 ms. I2C allows 25 µs of clock stretching at 400 kHz,
    /// and reports a refused byte as a refused address. A serial port holds 1,024 unread bytes.
    /// </summary>
    Esp32,

    /// <summary>
    /// An STM32. An I2C transfer moves at most 255 bytes each way and times out after 20 ms, and a refused byte is
    /// reported as a refused address. A serial port holds 1,024 unread bytes.
    /// </summary>
    Stm32,

    /// <summary>Linux, as on a Raspberry Pi. SPI moves at most 4,096 bytes, and I2C 8,192 each way. A refused byte is reported as a refused address.</summary>
    Linux,
}
