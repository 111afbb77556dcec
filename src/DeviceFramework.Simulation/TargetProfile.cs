namespace DeviceFramework.Simulation;

/// <summary>Whose limits a simulated connection has, as an app meets them through this framework's own connections.</summary>
public enum TargetProfile
{
    /// <summary>No target's: any length of transfer, exact waits and an exact clock.</summary>
    None,

    /// <summary>
    /// A classic ESP32. Waits and the clock go in steps of 10 ms. I2C promises 8,192 bytes a transfer, allows 25 µs of
    /// clock stretching at 400 kHz, and reports a refused byte as a refused address. A serial port holds 1,024 unread bytes.
    /// </summary>
    Esp32,

    /// <summary>
    /// An STM32. I2C promises 132 bytes a transfer, or 28 on a bus of 100 kHz or less, and refuses more than 255 each
    /// way. It times out after 20 ms, and reports a refused byte as a refused address. A serial port holds 1,024 unread bytes.
    /// </summary>
    Stm32,

    /// <summary>Linux, as on a Raspberry Pi. SPI moves at most 4,096 bytes, and I2C 8,192 each way. A refused byte is reported as a refused address.</summary>
    Linux,
}
