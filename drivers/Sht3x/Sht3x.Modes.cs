using System;

namespace DeviceFramework.Drivers;

public sealed partial class Sht3x
{
    private const int FetchData = 0xE000;

    // Tables 9 and 5, by repeatability. These commands do not stretch the clock, which many hosts cannot bear.
    private static readonly int[] SingleShotCommands = [0x2416, 0x240B, 0x2400];
    private static readonly int[] MeasurementMilliseconds = [5, 7, LongestMeasurementMilliseconds];

    // Tables 10 and 12, by rate and then repeatability.
    private static readonly int[] PeriodicCommands =
    [
        0x202F, 0x2024, 0x2032,
        0x212D, 0x2126, 0x2130,
        0x222B, 0x2220, 0x2236,
        0x2329, 0x2322, 0x2334,
        0x272A, 0x2721, 0x2737,
        0x2B32, 0x2B32, 0x2B32,
    ];

    private static readonly int[] PeriodMilliseconds = [2000, 1000, 500, 250, 100, 250];

    private Rate _rate = Rate.Hertz1;

    // Whether the chip may be in periodic mode.
    private bool _running;

    /// <summary>Measurements a second in <see cref="PeriodicMode"/>.</summary>
    public enum Rate
    {
        /// <summary>One in two seconds.</summary>
        Hertz0_5,

        /// <summary>One a second.</summary>
        Hertz1,

        /// <summary>Two a second.</summary>
        Hertz2,

        /// <summary>Four a second.</summary>
        Hertz4,

        /// <summary>Ten a second, which may warm the chip.</summary>
        Hertz10,

        /// <summary>Four a second, with the accelerated response time (ART) feature. Repeatability has no effect.</summary>
        AcceleratedResponse,
    }

    /// <summary>Sets how often the chip measures in <see cref="PeriodicMode"/>. The default is once a second.</summary>
    public void SetRate(Rate rate)
    {
        Require((uint)rate <= (uint)Rate.AcceleratedResponse, nameof(rate));
        _port.VisitSingleShot();
        _rate = rate;
        _port.ResumeMode();
    }

    private void Stop()
    {
        if (_running)
        {
            Send(Break);
            _running = false;
        }
    }

    /// <summary>The chip idles between readings.</summary>
    public sealed class SingleShotMode(Sht3x chip)
    {
        /// <summary>Stops periodic measurement.</summary>
        public void Enter() => chip.Stop();

        /// <summary>Measures once and waits for the result.</summary>
        /// <exception cref="System.IO.IOException">A checksum is wrong.</exception>
        /// <exception cref="TimeoutException">The chip gives no result.</exception>
        public Reading Read()
        {
            int repeatability = (int)chip._repeatability;
            chip.Ask(SingleShotCommands[repeatability], 2, MeasurementMilliseconds[repeatability]);
            return Convert(chip.Word(0), chip.Word(1));
        }
    }

    /// <summary>The chip measures on its own, and watches its alert limits.</summary>
    public sealed class PeriodicMode(Sht3x chip)
    {
        private const int PollsAPeriod = 20;

        /// <summary>Starts measuring, and waits for the first result.</summary>
        public void Enter()
        {
            chip.Stop();
            chip._running = true;
            chip.Send(PeriodicCommands[((int)chip._rate * 3) + (int)chip._repeatability], LongestMeasurementMilliseconds);
        }

        /// <summary>Returns the latest result, or waits for the next if that has been read.</summary>
        /// <exception cref="System.IO.IOException">A checksum is wrong.</exception>
        /// <exception cref="TimeoutException">No result comes in two periods, as after a loss of power.</exception>
        public Reading Read()
        {
            int period = PeriodMilliseconds[(int)chip._rate];
            int step = period / PollsAPeriod;
            Reading reading;
            long start = 0;
            int waited = 0;
            while (!TryRead(out reading))
            {
                if (waited >= 2 * PollsAPeriod * step)
                {
                    throw new TimeoutException("SHT3x: no measurement in " + (2 * period).ToString() + " ms. If the chip lost power, call Recover().");
                }

                waited = chip.Pause(step, waited, ref start);
            }

            return reading;
        }

        /// <summary>Gives the latest result, or returns false if that has been read.</summary>
        /// <exception cref="System.IO.IOException">A checksum is wrong.</exception>
        public bool TryRead(out Reading reading)
        {
            chip.Send(FetchData);
            bool ready = chip._port.TryRead(chip._bytes, 0, 6);
            reading = ready ? Convert(chip.Word(0), chip.Word(1)) : new Reading(double.NaN, double.NaN);
            return ready;
        }
    }
}
