using System.Device.Pwm;

namespace DeviceFramework.Connections.Tests;

/// <summary>Over a fake under the library's own base class.</summary>
public sealed class PwmPinTests
{
    [Fact]
    public void ThePinShowsOnlyTheWavesThatWereAskedForAndEndsLow()
    {
        var channel = new FakeChannel();
        var pin = new PwmPin(channel);

        pin.WritePwm(999.6, 0.5);
        pin.WritePwm(50, 0.05);
        pin.WritePwm(50, 0.1);
        pin.Dispose();
        pin.Dispose();

        Assert.Equal([(1000, 0.5), default, (50, 0.05), (50, 0.1), default], channel.Waves);
        Assert.Equal(1, channel.Disposals);
        Assert.Throws<ObjectDisposedException>(() => pin.WritePwm(50, 0.1));
    }

    [Fact]
    public void MisuseAndFailuresAreExplained()
    {
        var channel = new FakeChannel();
        using var pin = new PwmPin(channel);
        Assert.All([0, double.NaN, 1e9], hertz => Assert.Throws<ArgumentOutOfRangeException>(nameof(hertz), () => pin.WritePwm(hertz, 0.5)));
        Assert.All([-0.1, double.NaN, 50], dutyCycle => Assert.Throws<ArgumentOutOfRangeException>(nameof(dutyCycle), () => pin.WritePwm(50, dutyCycle)));
        Check.Fails(ConnectionErrorKind.Other, () => pin.WritePwm(2_000_000, 0.5), "2000000 Hz", "Invalid argument");
        Check.Fails(ConnectionErrorKind.Other, () => PwmPin.Open(9999, 0), "PWM chip 9999, channel 0", "/sys/class/pwm");
        Assert.Empty(channel.Waves);
    }

    private sealed class FakeChannel : PwmChannel
    {
        private bool _isOn;

        /// <summary>Each change of what the pin shows; zeros while it is low.</summary>
        public List<(int Hertz, double DutyCycle)> Waves { get; } = [];

        public int Disposals { get; private set; }

        public override int Frequency
        {
            get;
            set
            {
                field = value <= 1_000_000 ? value : throw new IOException("Invalid argument");
                Note();
            }
        }

        public override double DutyCycle
        {
            get;
            set
            {
                field = value;
                Note();
            }
        }

        public override void Start()
        {
            _isOn = true;
            Note();
        }

        public override void Stop() => _isOn = false;

        protected override void Dispose(bool disposing)
        {
            Disposals++;
            base.Dispose(disposing);
        }

        private void Note()
        {
            (int, double) wave = _isOn && DutyCycle > 0 ? (Frequency, DutyCycle) : default;
            if (wave != Waves.LastOrDefault())
            {
                Waves.Add(wave);
            }
        }
    }
}
