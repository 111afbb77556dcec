using DeviceFramework.Drivers;

namespace DeviceFramework.Cli;

internal sealed class Ssd1306Wiring() : I2cWiring(typeof(Ssd1306), first: 0x3C, last: 0x3D);
