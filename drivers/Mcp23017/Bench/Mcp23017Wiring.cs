using DeviceFramework.Drivers;

namespace DeviceFramework.Cli;

internal sealed class Mcp23017Wiring() : I2cWiring(typeof(Mcp23017), first: 0x20, last: 0x27);
