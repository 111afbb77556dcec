namespace DeviceFramework.Tests;

/// <summary>What other threads can do while an operation runs, or waits for an outside event.</summary>
public sealed partial class WaitingTests : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly Line _line = new();
    private readonly Locked _device;

    public WaitingTests() => _device = new Locked(_line);

    [Fact]
    public async Task Another_thread_can_use_the_device_during_a_wait_and_cancel_it()
    {
        Task<bool> wait = await StartWaiting(_device.AwaitRing);

        await OnThread(_device.Ring);
        Assert.True(await wait);

        wait = await StartWaiting(_device.AwaitRing);
        _device.CancelWait();
        Assert.False(await wait);
    }

    [Fact]
    public void A_cancel_that_comes_first_ends_the_next_wait_and_no_other()
    {
        _device.CancelWait();
        Assert.False(_device.AwaitRing());

        _line.OnWait = _device.Ring;
        Assert.True(_device.AwaitRing());
    }

    [Fact]
    public async Task A_switch_of_mode_ends_a_wait()
    {
        Task<bool> wait = await StartWaiting(_device.AwaitRing);

        await OnThread(() => _device.EnterMuted());

        Assert.False(await wait);
    }

    [Fact]
    public async Task Dispose_ends_a_wait()
    {
        Task<bool> wait = await StartWaiting(_device.AwaitRing);

        await OnThread(_device.Dispose);

        await Assert.ThrowsAsync<ObjectDisposedException>(() => wait);
    }

    [Fact]
    public void Dispose_waits_for_a_running_operation()
    {
        var disposer = new Thread(_device.Dispose);
        _line.OnWait = () =>
        {
            disposer.Start();
            SpinWait.SpinUntil(() => !disposer.IsAlive || disposer.ThreadState.HasFlag(ThreadState.WaitSleepJoin), Patience);
        };

        _device.Chime();

        disposer.Join();
        Assert.Equal("chimed, disposed, closed", string.Join(", ", _line.Story));
    }

    [Fact]
    public void With_no_lock_the_port_has_no_idle_members() => Assert.Equal((true, false), (_device.CanIdle, new Unlocked(_line).CanIdle));

    public void Dispose() => _device.Dispose();

    private static Task OnThread(Action action) => Task.Run(action).WaitAsync(Patience);

    private async Task<Task<bool>> StartWaiting(Func<bool> operation)
    {
        var isWaiting = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _line.OnWait = () =>
        {
            isWaiting.TrySetResult();
            Thread.Sleep(1);
        };
        Task<bool> wait = Task.Run(operation).WaitAsync(Patience);
        await isWaiting.Task;
        return wait;
    }

    public sealed class Bell(Bell.IPort port)
    {
        private bool _hasRung;

        public interface IPort
        {
            void Wait(int milliseconds);

            void Tell(string what);
        }

        public interface IOptionalIdle
        {
            void BeginIdle();

            bool EndIdle();
        }

        public bool CanIdle => port is IOptionalIdle;

        public void Ring() => _hasRung = true;

        public bool AwaitRing()
        {
            var idle = (IOptionalIdle)port;
            for (_hasRung = false; !_hasRung;)
            {
                idle.BeginIdle();
                port.Wait(50);
                if (!idle.EndIdle())
                {
                    return false;
                }
            }

            return true;
        }

        public void Chime()
        {
            port.Wait(1);
            port.Tell("chimed");
        }

        public void Dispose() => port.Tell("disposed");

        public sealed class LoudMode(Bell bell)
        {
            public void Enter() => bell._hasRung = false;
        }

        public sealed class MutedMode(Bell bell)
        {
            public void Enter() => bell._hasRung = false;
        }
    }

    private sealed class Line
    {
        public List<string> Story { get; } = [];

        public Action OnWait { get; set; }

        public void Wait(int milliseconds) => OnWait?.Invoke();

        public void Tell(string what) => Story.Add(what);

        public void Dispose() => Story.Add("closed");
    }

    [Aggregate(typeof(Line), typeof(Bell), typeof(Locking))]
    private sealed partial class Locked;

    [Aggregate(typeof(Line), typeof(Bell))]
    private sealed partial class Unlocked;
}
