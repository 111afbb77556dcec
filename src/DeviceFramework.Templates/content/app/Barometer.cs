using DeviceFramework;
using DeviceFramework.Drivers;

namespace Company.SensorApp;

/// <summary>What this app needs of a barometer, whichever bus it is on.</summary>
internal interface IBarometer : IDisposable
{
    Bme280.Reading Read();
}

// Each aggregate joins a connection, a chip's logic and any policies. The generator writes its members.
// The connection is an interface, so that a real one and a simulated one both fit.
[Aggregate(typeof(II2cConnection), typeof(Bme280), typeof(Retry))]
internal sealed partial class I2cBarometer : IBarometer;

[Aggregate(typeof(ISpiConnection), typeof(Bme280), typeof(Retry))]
internal sealed partial class SpiBarometer : IBarometer;
