using DeviceFramework;

namespace MyNamespace.Tests;

// An app declares the same, with I2cConnection or SpiConnection for a real bus.
[Aggregate(typeof(II2cConnection), typeof(MyChip))]
internal sealed partial class I2cSensor;

[Aggregate(typeof(ISpiConnection), typeof(MyChip))]
internal sealed partial class SpiSensor;
