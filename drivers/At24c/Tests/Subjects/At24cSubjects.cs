using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed class At24c16Subject() : At24cFamilySubject(At24c.Variant.At24c16, 16);

public sealed class At24c32Subject() : At24cFamilySubject(At24c.Variant.At24c32, 32);

public abstract partial class At24cFamilySubject : ConformanceSubject
{
    // From here, 40 bytes cross both a page's end and a block's.
    private const int Start = 0x2F5;
    private const int Length = 40;

    private readonly At24c.Variant _variant;
    private readonly int _kilobits;
    private At24cModel _chip;
    private Device _device;

    protected At24cFamilySubject(At24c.Variant variant, int kilobits)
    {
        _variant = variant;
        _kilobits = kilobits;
        DetectsReset = true;
        AlwaysStartsCold = true;
        Operation("Write", round =>
        {
            _device.Write(Start, Pattern(round, Length), 0, Length);
            Expect(Pattern(round, Length), _chip.Peek(Start, Length));
            Expect(_chip.Peek(Start - 1, 1)[0] == 0xFF && _chip.Peek(Start + Length, 1)[0] == 0xFF, "the bytes on either side to be untouched");
        });
        Operation("Read", round =>
        {
            byte[] read = new byte[Length];
            _chip.Poke(Start + 0x100, Pattern(round, Length));
            _device.Read(Start + 0x100, read, 0, Length);
            Expect(Pattern(round, Length), read);
        });
        Reading("a byte", value => _chip.Poke(0x7FF, [(byte)value]), () => _device.ReadByte(0x7FF), 0, 255);
    }

    protected override void CreateModel() => _chip = new(kilobits: _kilobits);

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)Wrapped(connection), _variant);

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection), _variant);
        return new LateDevice(() => Expect(_chip.Peek(0x7FF, 1)[0], device.ReadByte(0x7FF)), device.Recover);
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((II2cConnection)Wrapped(connection), _variant);
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(II2cConnection), typeof(At24c))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(At24c), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
