using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed class Ads1115Subject() : Ads1115FamilySubject(Ads1115.Variant.Ads1115, readyPin: false);

public sealed class Ads1115AsAds1015WithReadyPinSubject() : Ads1115FamilySubject(Ads1115.Variant.Ads1015, readyPin: true);

public abstract partial class Ads1115FamilySubject : ConformanceSubject
{
    private readonly Ads1115.Variant _variant;
    private readonly bool _readyPin;
    private Ads1115Model _chip;
    private Device _device;

    protected Ads1115FamilySubject(Ads1115.Variant variant, bool readyPin)
    {
        _variant = variant;
        _readyPin = readyPin;
        DetectsReset = true;
        bool twelveBits = variant == Ads1115.Variant.Ads1015;
        double tolerance = twelveBits ? 0.0011 : 0.0001;

        Mode("SingleShot", () => _device.EnterSingleShot(), () => !_chip.IsContinuous);
        Mode("Continuous", () => _device.EnterContinuous(), () => _chip.IsContinuous);
        Setting("range", () => _device.SetRange(Ads1115.Range.Volts4_096), () => (_chip.Peek(1) & 0x0E00) == 0x0200);
        Setting("data rate", () => _device.SetRate(twelveBits ? 2400 : 250), () => (_chip.Peek(1) & 0x00E0) == 0x00A0);
        Setting("polarity", () => _device.SetAlertPolarity(activeHigh: true), () => (_chip.Peek(1) & 0x0008) != 0);
        if (!readyPin)
        {
            Setting("comparator", () => _device.SetComparator(-1, 1), () => LimitMillivolts(2) == -1000 && LimitMillivolts(3) == 1000 && (_chip.Peek(1) & 3) == 0);
        }

        Reading("AIN2", volts => _chip.SetVolts(2, volts), () => _device.Read(Ads1115.Input.Ain2).Volts, 0, 2.04, tolerance).Settling(20);
        Reading("AIN1 less AIN3", volts => _chip.SetVolts(1, 2.1 + volts), () => _device.Read(Ads1115.Input.Ain1MinusAin3).Volts, -2.04, 2.04, tolerance).Settling(20);

        LeftOver("converting AIN3 at the slowest rate", () => new SimulatedI2cConnection(_chip).Write([0x01, 0x7A, 0x03], 0, 3));
    }

    protected override void CreateModel()
    {
        _chip = new(isAds1015: _variant == Ads1115.Variant.Ads1015);
        _chip.SetVolts(3, 2.1);
    }

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) =>
        _device = new Device((II2cConnection)Wrapped(connection), _variant, _readyPin ? _chip.AlertPin : null);

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection), _variant, _readyPin ? _chip.AlertPin : null);
        return new LateDevice(Use, device.Recover);

        void Use()
        {
            _chip.SetVolts(0, 1.25);
            Expect(1.25, device.Read().Volts, 0.002);
        }
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((II2cConnection)Wrapped(connection), _variant, _readyPin ? _chip.AlertPin : null);
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    private int LimitMillivolts(int address) => (short)_chip.Peek(address) / (4 << ((_chip.Peek(1) >> 9) & 7));

    [Aggregate(typeof(II2cConnection), typeof(Ads1115))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(Ads1115), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
