using System;
using DeviceFramework.Conformance;
using DeviceFramework.Drivers;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Portable;

public sealed partial class Tca9548aSubject : ConformanceSubject
{
    private Tca9548aModel _chip;
    private Device _device;

    public Tca9548aSubject()
    {
        Setting("channels", () => _device.SelectChannels(0x24), () => _chip.JoinedChannels == 0x24);
        Operation("ReadChannels", _ => Expect(_device.ReadChannels() == _chip.JoinedChannels, "the chip's channels"));
        LeftOver("every channel joined", () => _chip.JoinedChannels = 0xFF);
    }

    protected override void CreateModel() => _chip = new Tca9548aModel();

    protected override SimulatedConnection Connect() => new SimulatedI2cConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((II2cConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((II2cConnection)Wrapped(connection));
        return new LateDevice(Use, device.Recover);

        void Use()
        {
            device.SelectChannel(3);
            Expect(0x08, _chip.JoinedChannels);
        }
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((II2cConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    [Aggregate(typeof(II2cConnection), typeof(Tca9548a))]
    private sealed partial class Device;

    [Aggregate(typeof(II2cConnection), typeof(Tca9548a), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
