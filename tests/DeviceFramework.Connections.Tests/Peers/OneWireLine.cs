using DeviceFramework.Simulation;

namespace DeviceFramework.Connections.Tests;

/// <summary>
/// A wire behind a pseudo-terminal. It works out how long each character keeps the wire low at the terminal's speed,
/// takes that for a reset or a slot by the limits of the DS18B20's datasheet, and sends the echo.
/// </summary>
internal sealed class OneWireLine : IDisposable
{
    private readonly PtyPeer _terminal = new();
    private Thread _thread;
    private volatile bool _isStopping;

    public OneWireLine() => StartAnswering();

    public SimulatedOneWireBus Wire { get; } = new();

    public string PortName => _terminal.PortName;

    public bool HasEcho { get; set; } = true;

    /// <summary>The pulses, in microseconds, that were neither a reset nor a slot.</summary>
    public List<double> BadPulses { get; } = [];

    /// <summary>What the UART hears when a chip is plugged in.</summary>
    public void SendNoise() => _terminal.Send([0xE0]);

    public void Unplug()
    {
        StopAnswering();
        _terminal.Stop();
    }

    public void PlugIn()
    {
        _terminal.Start();
        StartAnswering();
    }

    public void Dispose()
    {
        StopAnswering();
        _terminal.Dispose();
    }

    private void StartAnswering()
    {
        _isStopping = false;
        _thread = new Thread(Answer) { IsBackground = true };
        _thread.Start();
    }

    private void StopAnswering()
    {
        _isStopping = true;
        _thread.Join();
    }

    private void Answer()
    {
        byte[] characters = new byte[256];
        while (!_isStopping)
        {
            int count = _terminal.ReceiveWithin(characters, 10);
            if (count <= 0)
            {
                // While the port is closed, the terminal answers at once.
                Thread.Sleep(1);
            }
            else if (HasEcho)
            {
                _terminal.Send([.. characters.Take(count).Select(Echo)]);
            }
        }
    }

    private byte Echo(byte character)
    {
        const int B9600 = 0x000D, B115200 = 0x1002;
        double bitMicroseconds = _terminal.SpeedCode switch { B9600 => 1e6 / 9600, B115200 => 1e6 / 115_200, _ => 0 };
        double low = (1 + byte.TrailingZeroCount(character)) * bitMicroseconds;
        if (Wire.IsHeldLow)
        {
            return 0;
        }

        switch (low)
        {
            case >= 480 and <= 960:
                return Wire.Reset() ? (byte)(character & 0xE0) : character;
            case >= 60 and <= 120:
                Wire.Slot(false);
                return character;
            case >= 1 and <= 15:
                return Wire.Slot(true) ? character : (byte)(character & 0xFC);
            default:
                BadPulses.Add(low);
                return character;
        }
    }
}
