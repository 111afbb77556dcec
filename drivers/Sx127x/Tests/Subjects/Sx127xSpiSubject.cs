using System;
using DeviceFramework.Conformance;
using DeviceFramework.Models;
using DeviceFramework.Simulation;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Sx127xSpiSubject : ConformanceSubject
{
    private readonly byte[] _buffer = new byte[Sx127x.MaxPayloadBytes];
    private Sx127xAir _air;
    private Sx127xModel _chip;
    private Device _device;

    public Sx127xSpiSubject()
    {
        DetectsReset = true;
        Mode("LoRa", () => _device.EnterLoRa(), () => IsLoRa && !IsAsleep);
        Mode("Fsk", () => _device.EnterFsk(), () => !IsLoRa && !IsAsleep);
        Mode("Sleep", () => _device.EnterSleep(), () => IsAsleep);
        Setting("frequency", () => _device.SetFrequency(868_000_000), () => _chip.FrequencyHertz == 868e6);
        Setting("power", () => _device.SetPower(20), () => _chip.PowerDbm == 20);

        // A modem's own settings come back when that modem is next entered.
        Setting("spreading factor", () => _device.EnterLoRa().SetSpreadingFactor(8), () => !IsLoRa || IsAsleep || _chip.Peek(Sx127xModel.LoRaPage + 0x1E) >> 4 == 8).In("LoRa");
        Setting("bit rate", () => _device.EnterFsk().SetModulation(50_000, 25_000), () => IsLoRa || IsAsleep || _chip.Peek(0x02) == 0x02).In("Fsk");
        Reading("RSSI", value => _air.NoiseDbm = value, () => _device.ReadRssiDbm(), -127, -20).In("LoRa", "Fsk");
        Operation("Send", round =>
        {
            _device.Send(Pattern(round, 12));
            Expect(Pattern(round, 12), _chip.LastSent ?? []);
        }).In("LoRa", "Fsk");
        Operation("Send more than the FIFO holds", round =>
        {
            _device.Send(Pattern(round, 70));
            Expect(Pattern(round, 70), _chip.LastSent ?? []);
        }).In("Fsk");
        Operation("TryReceive", round =>
        {
            // The packet of a round that failed may still be waiting.
            _device.StopListening();
            _device.StartListening();
            _chip.Hear(Pattern(round, 9), rssiDbm: -10);
            ExpectPacket(Pattern(round, 9), 0);
        }).In("LoRa", "Fsk");
        Operation("Receive more than the FIFO holds", round =>
        {
            _air.NoiseDbm = -117;
            _device.EnterFsk().SetReceiveLimit(70);
            _device.StartListening();

            // The radio hears itself.
            _chip.SendAfter(1, Pattern(round, 70));
            try
            {
                ExpectPacket(Pattern(round, 70), 200);
            }
            finally
            {
                _air.Clock.Wait(200);
            }

            _device.EnterFsk().SetReceiveLimit(63);
        }).In("Fsk");
        Operation("DetectActivity", _ => Expect(!_device.EnterLoRa().DetectActivity(), "a quiet channel")).In("LoRa");
        WakeUp("a packet", "LoRa", HearPacket, () => ExpectPacket([0xCA, 0xFE, 0x07], 0));
        WakeUp("a packet", "Fsk", HearPacket, () => ExpectPacket([0xCA, 0xFE, 0x07], 0));
        LeftOver("LoRa with the FSK page showing, and every flag masked", () =>
        {
            _chip.Poke(0x01, 0xC5);
            _chip.Poke(Sx127xModel.LoRaPage + 0x11, 0xFF);
            _chip.Poke(Sx127xModel.LoRaPage + 0x23, 4);
        });
    }

    private bool IsLoRa => (_chip.Peek(0x01) & 0x80) != 0;

    private bool IsAsleep => (_chip.Peek(0x01) & 7) == 0;

    protected override void CreateModel() => _chip = new Sx127xModel(_air = new Sx127xAir());

    protected override SimulatedConnection Connect() => new SimulatedSpiConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new Device((ISpiConnection)Wrapped(connection));

    protected override LateDevice OpenLate(SimulatedConnection connection)
    {
        var device = new Late((ISpiConnection)Wrapped(connection));
        return new LateDevice(Use, device.Recover);

        void Use()
        {
            device.Send(Pattern(1, 4));
            Expect(Pattern(1, 4), _chip.LastSent ?? []);
            Expect(!device.TryReceive(_buffer, 2, out _), "no packet");
        }
    }

    protected override StartKind Reattach(SimulatedConnection connection, string mode, bool keptPower)
    {
        _device = Device.Reattach((ISpiConnection)Wrapped(connection));
        return _device.IsReattached ? StartKind.Warm : StartKind.Cold;
    }

    protected override void Recover() => _device.Recover();

    private void HearPacket()
    {
        _device.StartListening();
        _chip.Hear([0xCA, 0xFE, 0x07], rssiDbm: -10);
    }

    private void ExpectPacket(byte[] payload, int timeoutMilliseconds)
    {
        Expect(_device.TryReceive(_buffer, timeoutMilliseconds, out Sx127x.Packet packet), "a packet");
        byte[] received = new byte[packet.Length];
        Array.Copy(_buffer, received, packet.Length);
        Expect(payload, received);
    }

    [Aggregate(typeof(ISpiConnection), typeof(Sx127x))]
    private sealed partial class Device;

    // With Locking, so that the wait that lets other threads in is checked too.
    [Aggregate(typeof(ISpiConnection), typeof(Sx127x), typeof(Locking), typeof(StartOnFirstUse))]
    private sealed partial class Late;
}
