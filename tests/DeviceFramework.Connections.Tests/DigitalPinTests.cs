using System.Device.Gpio;
using System.Diagnostics;

namespace DeviceFramework.Connections.Tests;

/// <summary>Over the library's real controller, with a driver of one pin.</summary>
public sealed class DigitalPinTests : IDisposable
{
    private readonly OnePin _driver = new();
    private readonly GpioController _controller;

    public DigitalPinTests() => _controller = new GpioController(_driver);

    public void Dispose() => _controller.Dispose();

    [Fact]
    public void AnOutputIsWrittenAndReadAndClosedWithThePin()
    {
        var pin = new DigitalPin(_controller.OpenPin(4, PinMode.Output));
        pin.Write(true);
        Assert.True(_driver.High && pin.Read());
        pin.Dispose();
        Assert.False(_controller.IsPinOpen(4));
        Assert.Throws<ObjectDisposedException>(() => pin.Read());
    }

    [Fact]
    public void MisuseAndFailuresNameThePin()
    {
        using var pin = new DigitalPin(_controller.OpenPin(4, PinMode.Input));
        Assert.Contains("GPIO 4 is an input", Assert.Throws<InvalidOperationException>(() => pin.Write(true)).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentOutOfRangeException>(() => pin.WaitFor(true, -1));
        Assert.Throws<ArgumentOutOfRangeException>(() => DigitalPin.Input(4, PinMode.Output));
        _driver.Broken = true;
        Check.Fails(ConnectionErrorKind.Other, () => pin.Read(), "GPIO 4");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AWaitIsForALevelWithOrWithoutInterrupts(bool interrupts)
    {
        _driver.HasInterrupts = interrupts;
        using (var pin = new DigitalPin(_controller.OpenPin(4, PinMode.Input)))
        {
            Assert.True(pin.WaitFor(false, 0));
            var watch = Stopwatch.StartNew();
            Assert.False(pin.WaitFor(true, 40));
            Assert.InRange(watch.ElapsedMilliseconds, 40, Peer.Patience);
            Assert.Equal(interrupts, _driver.Callback != null);

            using var later = new Timer(_ => _driver.Rise(), null, 20, Timeout.Infinite);
            Assert.True(pin.WaitFor(true, Peer.Patience));
        }

        Assert.Null(_driver.Callback);
    }

    [Fact]
    public void AThreadThatWasHeldUpLooksOnceMore()
    {
        using var pin = new DigitalPin(_controller.OpenPin(4, PinMode.Input));
        _driver.AfterRead = () =>
        {
            _driver.High = true;
            Thread.Sleep(250);
        };

        Assert.True(pin.WaitFor(true, 200));
    }

    [Fact]
    public void AMachineWithNoGpioSaysWhatIsNeeded()
    {
        Assert.SkipWhen(File.Exists("/dev/gpiochip0") || Directory.Exists("/sys/class/gpio"), "This machine has GPIO, which a test must not touch.");
        Check.Fails(ConnectionErrorKind.Other, () => DigitalPin.Input(99_999), "GPIO 99999", "libgpiod", "usermod -aG gpio");
    }

    internal sealed class OnePin : GpioDriver
    {
        public volatile bool High;
        public bool HasInterrupts;
        public bool Broken;
        public Action AfterRead;
        public PinChangeEventHandler Callback;
        private PinMode _mode;

        protected override int PinCount => 8;

        public void Rise()
        {
            High = true;
            Callback?.Invoke(this, new PinValueChangedEventArgs(PinEventTypes.Rising, 4));
        }

        protected override void OpenPin(int pinNumber) => _mode = PinMode.Input;

        protected override void ClosePin(int pinNumber) => _mode = PinMode.Input;

        protected override void SetPinMode(int pinNumber, PinMode mode) => _mode = mode;

        protected override PinMode GetPinMode(int pinNumber) => _mode;

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override PinValue Read(int pinNumber)
        {
            bool high = Broken ? throw new IOException("Error while reading value from pin.") : High;
            AfterRead?.Invoke();
            return high;
        }

        protected override void Write(int pinNumber, PinValue value) => High = (bool)value;

        protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
            Callback += HasInterrupts ? callback : throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) => Callback -= callback;
    }
}
