using DeviceFramework.Drivers;

namespace DeviceFramework.Cli;

internal sealed class Tca9548aWiring() : I2cWiring(typeof(Tca9548a), first: 0x70, last: 0x77);
