using static DeviceFramework.Drivers.Adxl345.Traits;
using static DeviceFramework.Drivers.Adxl345.Traits.Cached;

namespace DeviceFramework.Drivers;

// Settings that change what a sample means. Each passes through standby, so no sample from before it is read after it.
public sealed partial class Adxl345
{
    private const int FifoShift = 6;

    private const double OffsetStepG = 1.0 / 64;

    /// <summary>The largest acceleration that can be measured.</summary>
    public enum Range
    {
        /// <summary>±2 g.</summary>
        G2,

        /// <summary>±4 g.</summary>
        G4,

        /// <summary>±8 g.</summary>
        G8,

        /// <summary>±16 g.</summary>
        G16,
    }

    /// <summary>Samples a second. The bandwidth is half of it.</summary>
    public enum Rate
    {
        /// <summary>0.1 Hz.</summary>
        Hertz0_1,

        /// <summary>0.2 Hz.</summary>
        Hertz0_2,

        /// <summary>0.39 Hz.</summary>
        Hertz0_39,

        /// <summary>0.78 Hz.</summary>
        Hertz0_78,

        /// <summary>1.56 Hz.</summary>
        Hertz1_56,

        /// <summary>3.13 Hz.</summary>
        Hertz3_13,

        /// <summary>6.25 Hz.</summary>
        Hertz6_25,

        /// <summary>12.5 Hz.</summary>
        Hertz12_5,

        /// <summary>25 Hz.</summary>
        Hertz25,

        /// <summary>50 Hz.</summary>
        Hertz50,

        /// <summary>100 Hz.</summary>
        Hertz100,

        /// <summary>200 Hz.</summary>
        Hertz200,

        /// <summary>400 Hz.</summary>
        Hertz400,

        /// <summary>800 Hz.</summary>
        Hertz800,

        /// <summary>1600 Hz.</summary>
        Hertz1600,

        /// <summary>3200 Hz.</summary>
        Hertz3200,
    }

    /// <summary>What the 32-sample FIFO does.</summary>
    public enum FifoBehavior
    {
        /// <summary>It is off.</summary>
        Bypass,

        /// <summary>It collects until it is full.</summary>
        Fifo,

        /// <summary>It keeps the newest samples.</summary>
        Stream,

        /// <summary>It streams until INT1 signals, keeps some samples from before, and collects until it is full.</summary>
        TriggerOnInt1,

        /// <summary>The same, for INT2.</summary>
        TriggerOnInt2,
    }

    /// <summary>When a measuring chip sleeps. Asleep it samples slowly, and detects only activity.</summary>
    public enum Sleep
    {
        /// <summary>Never.</summary>
        Never,

        /// <summary>Never, but activity and inactivity are detected in turn.</summary>
        LinkOnly,

        /// <summary>From inactivity until activity. Both must be set up, and their interrupts on.</summary>
        WhenInactive,

        /// <summary>Always.</summary>
        Always,
    }

    /// <summary>Samples a second while asleep.</summary>
    public enum SleepRate
    {
        /// <summary>8 Hz.</summary>
        Hertz8,

        /// <summary>4 Hz.</summary>
        Hertz4,

        /// <summary>2 Hz.</summary>
        Hertz2,

        /// <summary>1 Hz.</summary>
        Hertz1,
    }

    /// <summary>Sets the range. The default is ±2 g.</summary>
    /// <param name="range">The largest acceleration.</param>
    /// <param name="fullResolution">True for steps of 1/256 g in every range; false for 10 bits across the range.</param>
    public void SetRange(Range range, bool fullResolution = true)
    {
        Require((uint)range <= (uint)Range.G16, nameof(range));
        Change(DataFormat, Fields.DataFormat.FullResolution | Fields.DataFormat.Range, (fullResolution ? Fields.DataFormat.FullResolution : 0) | (int)range);
    }

    /// <summary>Sets the data rate. The default is 100 Hz.</summary>
    /// <param name="rate">Samples a second.</param>
    /// <param name="lowPower">Less current for more noise; it saves any only from 12.5 to 400 Hz.</param>
    public void SetRate(Rate rate, bool lowPower = false)
    {
        Require((uint)rate <= (uint)Rate.Hertz3200, nameof(rate));
        Change(BwRate, Fields.BwRate.LowPower | Fields.BwRate.Rate, (lowPower ? Fields.BwRate.LowPower : 0) | (int)rate);
    }

    /// <summary>Sets what the chip adds to each axis: -2 to 1.98 g, in steps of 1/64 g. The default is 0.</summary>
    public void SetOffsets(double xG, double yG, double zG)
    {
        int x = Steps(xG, OffsetStepG, -128, 127, nameof(xG));
        int y = Steps(yG, OffsetStepG, -128, 127, nameof(yG));
        int z = Steps(zG, OffsetStepG, -128, 127, nameof(zG));
        _port.VisitStandby();
        _bytes[0] = (byte)x;
        _bytes[1] = (byte)y;
        _bytes[2] = (byte)z;
        _port.WriteRegisters(OfsX, _bytes, 0, 3);
        _port.ResumeMode();
    }

    /// <summary>Applies or removes the self-test force, which moves X and Z up and Y down. It is off by default.</summary>
    /// <remarks>The datasheet's limits hold at 100 to 800 Hz and at 3200 Hz, without low power.</remarks>
    public void SetSelfTest(bool enabled) => Change(DataFormat, Fields.DataFormat.SelfTest, enabled ? Fields.DataFormat.SelfTest : 0);

    /// <summary>Empties the FIFO, arms its trigger and sets what it does. It is bypassed by default.</summary>
    /// <param name="behavior">What it does.</param>
    /// <param name="samples">1 to 31: the level of <see cref="Interrupts.Watermark"/>, or how many are kept from before a trigger.</param>
    public void SetFifo(FifoBehavior behavior, int samples = 16)
    {
        Require((uint)behavior <= (uint)FifoBehavior.TriggerOnInt2, nameof(behavior));
        Require(samples is >= 1 and <= 31, nameof(samples));
        int mode = behavior == FifoBehavior.TriggerOnInt2
            ? ((int)FifoBehavior.TriggerOnInt1 << FifoShift) | Fields.FifoCtl.TriggerOnInt2
            : (int)behavior << FifoShift;
        _port.VisitStandby();
        _port.WriteRegister(FifoCtl, mode | samples);
        _fifoToRestore = -1;
        _port.ResumeMode();
    }

    /// <summary>Sets when the chip sleeps while measuring. The default is never.</summary>
    public void SetSleep(Sleep sleep, SleepRate rate = SleepRate.Hertz8)
    {
        Require((uint)sleep <= (uint)Sleep.Always, nameof(sleep));
        Require((uint)rate <= (uint)SleepRate.Hertz1, nameof(rate));
        int bits = sleep switch
        {
            Sleep.LinkOnly => Fields.PowerCtl.Link,
            Sleep.WhenInactive => Fields.PowerCtl.Link | Fields.PowerCtl.AutoSleep,
            Sleep.Always => Fields.PowerCtl.Asleep,
            _ => 0,
        };
        Change(PowerCtl, Fields.PowerCtl.Link | Fields.PowerCtl.AutoSleep | Fields.PowerCtl.Asleep | Fields.PowerCtl.SleepRate, bits | (int)rate);
    }

    private void Change(int address, int mask, int value)
    {
        _port.VisitStandby();
        _port.UpdateRegister(address, mask, value);
        _port.ResumeMode();
    }
}
