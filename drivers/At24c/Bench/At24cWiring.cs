using DeviceFramework.Drivers;

namespace DeviceFramework.Cli;

internal sealed class At24cWiring() : I2cWiring(typeof(At24c), first: 0x50, last: 0x57);
