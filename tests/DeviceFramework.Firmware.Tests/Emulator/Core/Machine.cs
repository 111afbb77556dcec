namespace DeviceFramework.Firmware.Tests;

/// <summary>A chip from one reset to the next: its time, its address space and its peripherals.</summary>
internal sealed class Machine
{
    private const int BlockBytes = 0x400;
    private const long HostPollNanoseconds = 1_000_000;

    private readonly Dictionary<uint, Peripheral> _byBlock = [];
    private readonly List<Peripheral> _modelled = [];
    private readonly IHost _host;
    private long _nextHostPoll;

    public Machine(Chip chip, BoardMemory memory, Wiring wiring, IHost host)
    {
        Chip = chip;
        Memory = memory;
        Wiring = wiring;
        _host = host;
        Now = 1000 * wiring.Clock.Microseconds;
        Interrupts = Add(new InterruptController(this));
        Dma = chip.AddPeripherals(this, host.DebugLine);
    }

    /// <summary>The PC that the board is plugged into.</summary>
    public interface IHost
    {
        IUartPeer DebugLine { get; }

        bool WantsStop { get; }

        /// <summary>Exchanges bytes with the PC, after waiting at most this long in real time for some. Returns the time waited.</summary>
        long Poll(long nanoseconds);
    }

    public Chip Chip { get; }

    public BoardMemory Memory { get; }

    public Wiring Wiring { get; }

    public InterruptController Interrupts { get; }

    public Dma Dma { get; }

    /// <summary>Nanoseconds since the board was powered.</summary>
    public long Now { get; set; }

    public long NextService { get; private set; }

    public bool IsToStop => Interrupts.ResetWasRequested || _host.WantsStop;

    public uint VectorTable => Chip.FindVectorTable(this);

    public T Add<T>(T peripheral)
        where T : Peripheral
    {
        for (uint offset = 0; offset < peripheral.Bytes; offset += BlockBytes)
        {
            _byBlock[(peripheral.Start + offset) / BlockBytes] = peripheral;
        }

        _modelled.Add(peripheral);
        return peripheral;
    }

    public uint Read(uint address, int bytes)
    {
        Peripheral peripheral = At(address);
        uint word = peripheral.Read((int)(address - peripheral.Start) & ~3);
        return (uint)((word >> (8 * (int)(address & 3))) & ((1UL << (8 * bytes)) - 1));
    }

    public void Write(uint address, uint value, int bytes)
    {
        Peripheral peripheral = At(address);
        peripheral.Write((int)(address - peripheral.Start), value, bytes);
        if (peripheral is not CrcUnit)
        {
            ServiceSoon();
        }
    }

    public void ServiceSoon() => NextService = 0;

    /// <summary>Brings the models' clock up to the machine's. Call it before touching a model.</summary>
    public void CatchUpModels() => Wiring.Clock.AdvanceTo(Now / 1000);

    public void Service()
    {
        if (Now >= _nextHostPoll)
        {
            CatchUpModels();
            _host.Poll(0);
            _nextHostPoll = Now + HostPollNanoseconds;
        }

        long next = _nextHostPoll;
        foreach (Peripheral peripheral in _modelled)
        {
            next = Math.Min(next, peripheral.Service());
        }

        NextService = next;
    }

    /// <summary>Skips to the next event. When that is the PC's turn, it waits in real time, so that time-outs do not race ahead of it.</summary>
    public void Idle()
    {
        if (NextService == _nextHostPoll && NextService > Now)
        {
            Now += Math.Min(_host.Poll(NextService - Now), NextService - Now);
            ServiceSoon();
        }
        else
        {
            Now = Math.Max(Now, NextService);
        }
    }

    private Peripheral At(uint address)
    {
        if (!_byBlock.TryGetValue(address / BlockBytes, out Peripheral peripheral))
        {
            _byBlock[address / BlockBytes] = peripheral = new Peripheral(this, address / BlockBytes * BlockBytes);
        }

        return peripheral;
    }
}
