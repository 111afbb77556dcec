using nanoFramework.Hardware.Esp32;

namespace DeviceFramework.Device.Tests;

public static partial class WiredChipTests
{
    static partial void ConfigurePins()
    {
        Configuration.SetPinFunction(Sda, Bus == 1 ? DeviceFunction.I2C1_DATA : DeviceFunction.I2C2_DATA);
        Configuration.SetPinFunction(Scl, Bus == 1 ? DeviceFunction.I2C1_CLOCK : DeviceFunction.I2C2_CLOCK);
    }
}
