using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class NmeaSerialSubject : ConformanceSubject
{
    private NmeaModel _receiver;
    private Device _device;

    public NmeaSerialSubject()
    {
        HasChecksum = true;
        DetectsReset = true;
        AlwaysStartsCold = true;
        Reading("latitude", value => _receiver.LatitudeDegrees = value, () => _device.Read().LatitudeDegrees, -90, 90, 1e-6).Queued();
        Reading("longitude", value => _receiver.LongitudeDegrees = value, () => _device.Read().LongitudeDegrees, -180, 180, 1e-6).Queued();
        Reading("altitude", value => _receiver.AltitudeMeters = value, ReadAltitude, -400, 18000, 0.06).Queued();
        LeftOver("midway through a sentence", () => _receiver.Clock.Wait(1020));
    }

    protected override void CreateModel() => _receiver = new NmeaModel();

    protected override SimulatedConnection Connect() => new SimulatedSerialConnection(_receiver);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((ISerialConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISerialConnection)Wrapped(connection));
        return new LateDevice(() => Expect(_receiver.LatitudeDegrees, device.Read().LatitudeDegrees, 1e-6), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((ISerialConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    private double ReadAltitude()
    {
        Nmea.Reading reading;
        do
        {
            reading = _device.Read();
        }
        while (reading.Kind != Nmea.SentenceKind.Gga);
        return reading.AltitudeMeters;
    }

    [Aggregate(typeof(ISerialConnection), typeof(Nmea))]
    private sealed partial class Device;

    [Aggregate(typeof(ISerialConnection), typeof(Nmea), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
