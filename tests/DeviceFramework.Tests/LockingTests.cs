namespace DeviceFramework.Tests;

/// <summary>Eight threads share one converter, each asking for its own channel: select, wait, read.</summary>
public partial class LockingTests
{
    private const int Threads = 8;

    [Fact]
    public void With_the_policy_no_thread_gets_anothers_reading()
    {
        var device = new Locked(new Converter());
        var view = device.EnterSingle();

        Assert.Equal(0, WrongReadings(device.Read) + WrongReadings(view.Convert));
    }

    [Fact]
    public void Without_it_they_do() => Assert.NotEqual(0, WrongReadings(new Unlocked(new Converter()).Read));

    [Fact]
    public void The_lock_is_the_apps_gate_and_is_released_when_an_operation_throws()
    {
        object gate = new();
        bool wasHeld = false;
        var device = new Locked(new Converter { OnWrite = () => { wasHeld = Monitor.IsEntered(gate); throw new IOException(); } }, new Locking(gate));

        Assert.Throws<IOException>(() => device.Read(1));
        Assert.Equal((true, false), (wasHeld, Monitor.IsEntered(gate)));
    }

    private static int WrongReadings(Func<int, int> read)
    {
        int wrong = 0;
        using var together = new Barrier(Threads);
        var threads = Enumerable.Range(0, Threads).Select(channel => new Thread(() =>
        {
            for (int round = 0; round < 20; round++)
            {
                together.SignalAndWait();
                Interlocked.Add(ref wrong, read(channel) == channel ? 0 : 1);
            }
        })).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());
        return wrong;
    }

    public sealed class Adc(Adc.IPort port)
    {
        public interface IPort
        {
            int ReadRegister(int address);

            void WriteRegister(int address, int value);

            void Wait(int milliseconds);
        }

        public int Read(int channel)
        {
            port.WriteRegister(0, channel);
            port.Wait(1);
            return port.ReadRegister(0);
        }

        public sealed class SingleMode(Adc chip)
        {
            public void Enter()
            {
            }

            public int Convert(int channel) => chip.Read(channel);
        }
    }

    private sealed class Converter
    {
        private volatile int _channel;

        public Action OnWrite { get; init; }

        public int ReadRegister(int address) => _channel;

        public void WriteRegister(int address, int value)
        {
            OnWrite?.Invoke();
            _channel = value;
        }
    }

    [Aggregate(typeof(Converter), typeof(Adc), typeof(Locking))]
    private sealed partial class Locked;

    [Aggregate(typeof(Converter), typeof(Adc))]
    private sealed partial class Unlocked;
}
