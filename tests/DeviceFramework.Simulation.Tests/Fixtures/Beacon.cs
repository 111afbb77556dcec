using DeviceFramework.Conformance;

namespace DeviceFramework.Simulation.Tests;

/// <summary>Listens to a <see cref="BeaconModel"/>.</summary>
internal sealed class Beacon(Beacon.IPort port, bool checks = true)
{
    private readonly byte[] _frame = new byte[3];

    public interface IPort
    {
        int ReadMessage(byte[] buffer);
    }

    public int Frame(byte[] buffer, int offset, int count) =>
        buffer[offset] != 0x7E ? -1 : count < 3 ? 0 : !checks || (buffer[offset + 1] ^ buffer[offset + 2]) == 0xFF ? 3 : -1;

    public int Read()
    {
        port.ReadMessage(_frame);
        return _frame[1];
    }

    public static class Traits
    {
        public static class Serial
        {
            public const int BaudRate = 10_000;
        }
    }
}

[Aggregate(typeof(ISerialConnection), typeof(Beacon))]
internal sealed partial class BeaconDevice;

internal sealed class BeaconSubject : ConformanceSubject
{
    private readonly bool _checks;
    private BeaconModel _chip;
    private BeaconDevice _device;

    public BeaconSubject()
        : this(checks: true, queued: true)
    {
    }

    public BeaconSubject(bool checks, bool queued)
    {
        _checks = checks;
        HasChecksum = true;
        DetectsReset = true;
        ReadingStep level = Reading("level", level => _chip.Level = (int)level, () => _device.Read(), 0, 120);
        _ = queued ? level.Queued() : level;
    }

    protected override void CreateModel() => _chip = new(periodMilliseconds: 100);

    protected override SimulatedConnection Connect() => new SimulatedSerialConnection(_chip);

    protected override IDisposable Open(SimulatedConnection connection) => _device = new BeaconDevice((ISerialConnection)connection, _checks);

    protected override void Recover() => _device.Recover();
}
