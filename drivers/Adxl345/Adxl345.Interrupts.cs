using System;
using static DeviceFramework.Drivers.Adxl345.Traits;
using static DeviceFramework.Drivers.Adxl345.Traits.Cached;
using static DeviceFramework.Drivers.Adxl345.Traits.ReadOnce;
using static DeviceFramework.Drivers.Adxl345.Traits.Registers;

namespace DeviceFramework.Drivers;

// Taps, activity, free fall, and the two interrupt pins.
public sealed partial class Adxl345
{
    private const double ThresholdStepG = 0.0625;
    private const int AllAxes = (int)Axes.All;

    // Beside each three axis bits: AC coupling in ACT_INACT_CTL, SUPPRESS in TAP_AXES, ASLEEP in ACT_TAP_STATUS.
    private const int FourthBit = 1 << 3;

    // Events that reading INT_SOURCE clears; the others follow the data.
    private const Interrupts Latched = Interrupts.SingleTap | Interrupts.DoubleTap | Interrupts.Activity | Interrupts.Inactivity | Interrupts.FreeFall;

    // Latched events that a poll for data took from the chip before the app asked for them.
    private Interrupts _pending;

    /// <summary>What the chip can signal.</summary>
    [Flags]
    public enum Interrupts
    {
        /// <summary>Nothing.</summary>
        None = 0,

        /// <summary>A sample was lost.</summary>
        Overrun = 1 << 0,

        /// <summary>The FIFO has reached its level.</summary>
        Watermark = 1 << 1,

        /// <summary>See <see cref="SetFreeFall"/>.</summary>
        FreeFall = 1 << 2,

        /// <summary>See <see cref="SetInactivity"/>.</summary>
        Inactivity = 1 << 3,

        /// <summary>See <see cref="SetActivity"/>.</summary>
        Activity = 1 << 4,

        /// <summary>See <see cref="SetDoubleTap"/>.</summary>
        DoubleTap = 1 << 5,

        /// <summary>See <see cref="SetTap"/>.</summary>
        SingleTap = 1 << 6,

        /// <summary>There is an unread sample.</summary>
        DataReady = 1 << 7,
    }

    /// <summary>A set of axes.</summary>
    [Flags]
    public enum Axes
    {
        /// <summary>No axis.</summary>
        None = 0,

        /// <summary>Z.</summary>
        Z = 1 << 0,

        /// <summary>Y.</summary>
        Y = 1 << 1,

        /// <summary>X.</summary>
        X = 1 << 2,

        /// <summary>All three.</summary>
        All = X | Y | Z,
    }

    /// <summary>Turns events on and gives each a pin. A motion event is detected only while it is on, wired or not.</summary>
    /// <param name="int1">Interrupts for INT1. With a data-ready pin, no others can go here.</param>
    /// <param name="int2">Interrupts for INT2; none may be on both.</param>
    public void SetInterrupts(Interrupts int1, Interrupts int2)
    {
        Require((uint)int1 <= 0xFF && (_dataReadyPin == null || (int1 & ~Interrupts.DataReady) == 0), nameof(int1));
        if (_dataReadyPin != null)
        {
            int1 = Interrupts.DataReady;
        }

        Require((uint)int2 <= 0xFF && (int1 & int2) == 0, nameof(int2));

        // Events that are off are mapped to INT2 as well, so that INT_MAP tells whether the chip has been reset.
        _port.WriteRegister(IntEnable, 0);
        _port.WriteRegister(IntMap, ~(int)int1 & 0xFF);
        _port.UpdateRegister(IntEnable, 0xFF, (int)(int1 | int2));
    }

    /// <summary>Sets the level at which both interrupt pins signal. The default is high.</summary>
    public void SetInterruptPolarity(bool activeHigh) => _port.UpdateRegister(DataFormat, Fields.DataFormat.ActiveLow, activeHigh ? 0 : Fields.DataFormat.ActiveLow);

    /// <summary>Says what a tap is.</summary>
    /// <param name="thresholdG">It goes above this: 0.0625 to 15.9.</param>
    /// <param name="longestMilliseconds">For no longer than this: 0.625 to 159.</param>
    /// <param name="axes">On any of these.</param>
    public void SetTap(double thresholdG, double longestMilliseconds, Axes axes = Axes.All)
    {
        int threshold = Threshold(thresholdG);
        int duration = Steps(longestMilliseconds, 0.625, 1, 255, nameof(longestMilliseconds));
        int control = Control(axes, false);
        _port.WriteRegister(ThreshTap, threshold);
        _port.WriteRegister(Dur, duration);
        _port.UpdateRegister(TapAxes, AllAxes, control);
    }

    /// <summary>Says when a second tap makes a double one.</summary>
    /// <param name="latencyMilliseconds">The pause after the first: 1.25 to 318.</param>
    /// <param name="windowMilliseconds">The time after that in which the second must start: 1.25 to 318.</param>
    /// <param name="suppress">Whether a shock during the pause cancels it.</param>
    public void SetDoubleTap(double latencyMilliseconds, double windowMilliseconds, bool suppress = false)
    {
        int latency = Steps(latencyMilliseconds, 1.25, 1, 255, nameof(latencyMilliseconds));
        int window = Steps(windowMilliseconds, 1.25, 1, 255, nameof(windowMilliseconds));
        _port.WriteRegister(Latent, latency);
        _port.WriteRegister(Window, window);
        _port.UpdateRegister(TapAxes, FourthBit, suppress ? FourthBit : 0);
    }

    /// <summary>Says what activity is.</summary>
    /// <param name="thresholdG">Acceleration above this: 0.0625 to 15.9.</param>
    /// <param name="axes">On any of these.</param>
    /// <param name="acCoupled">True to compare the change in acceleration, which leaves gravity out.</param>
    public void SetActivity(double thresholdG, Axes axes = Axes.All, bool acCoupled = true)
    {
        int threshold = Threshold(thresholdG);
        int control = Control(axes, acCoupled);
        _port.WriteRegister(ThreshAct, threshold);
        _port.UpdateRegister(ActInactCtl, 0xF0, control << 4);
    }

    /// <summary>Says what inactivity is.</summary>
    /// <param name="thresholdG">Acceleration below this: 0.0625 to 15.9.</param>
    /// <param name="seconds">For this long: 0 to 255.</param>
    /// <param name="axes">On all of these.</param>
    /// <param name="acCoupled">True to compare the change in acceleration, which leaves gravity out.</param>
    public void SetInactivity(double thresholdG, int seconds, Axes axes = Axes.All, bool acCoupled = true)
    {
        int threshold = Threshold(thresholdG);
        Require((uint)seconds <= 255, nameof(seconds));
        int control = Control(axes, acCoupled);
        _port.WriteRegister(ThreshInact, threshold);
        _port.WriteRegister(TimeInact, seconds);
        _port.UpdateRegister(ActInactCtl, 0x0F, control);
    }

    /// <summary>Says what free fall is.</summary>
    /// <param name="thresholdG">Acceleration below this: 0.0625 to 15.9. The datasheet advises 0.3 to 0.6.</param>
    /// <param name="milliseconds">For this long: 5 to 1275. The datasheet advises 100 to 350.</param>
    public void SetFreeFall(double thresholdG, int milliseconds)
    {
        int threshold = Threshold(thresholdG);
        int time = Steps(milliseconds, 5, 1, 255, nameof(milliseconds));
        _port.WriteRegister(ThreshFf, threshold);
        _port.WriteRegister(TimeFf, time);
    }

    /// <summary>Returns the motion events since the last call, and the present state of the data and the FIFO.</summary>
    public Interrupts ReadInterrupts()
    {
        Interrupts events = Poll() | _pending;
        _pending = Interrupts.None;
        return events;
    }

    /// <summary>Returns the axes that began the last tap. The datasheet has this read before <see cref="ReadInterrupts"/>.</summary>
    public Axes ReadTapAxes() => (Axes)(ReadStatus(ActTapStatus) & AllAxes);

    /// <summary>Returns the axes that began the last activity. The datasheet has this read before <see cref="ReadInterrupts"/>.</summary>
    public Axes ReadActivityAxes() => (Axes)((ReadStatus(ActTapStatus) >> 4) & AllAxes);

    /// <summary>Returns whether the chip has gone to sleep, or was told to.</summary>
    public bool IsAsleep()
    {
        // The status tells only of automatic sleep.
        return (ReadStatus(ActTapStatus) & FourthBit) != 0 || (_port.ReadRegister(PowerCtl) & Fields.PowerCtl.Asleep) != 0;
    }

    private Interrupts Poll()
    {
        var events = (Interrupts)ReadStatus(IntSource);
        _pending |= events & Latched;
        return events;
    }

    private int ReadStatus(int address)
    {
        int value = _port.ReadRegister(address);
        if (value == 0xFF)
        {
            CheckPresent();
        }

        return value;
    }

    private static int Threshold(double thresholdG) => Steps(thresholdG, ThresholdStepG, 1, 255, nameof(thresholdG));

    private static int Control(Axes axes, bool acCoupled)
    {
        Require((uint)axes <= AllAxes, nameof(axes));
        return (int)axes | (acCoupled ? FourthBit : 0);
    }
}
