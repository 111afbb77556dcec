using System;
using static DeviceFramework.Drivers.Ads1115.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Ads1115
{
    // 9.3.8: limits that are the wrong way round make the pin a ready signal.
    private const int ReadyLowThreshold = 0x0000;
    private const int ReadyHighThreshold = 0x8000;
    private const int ComparatorMask = Fields.Config.Window | Fields.Config.Latching | AlertOff;
    private const int IdleSliceMilliseconds = 50;

    private int _lowThreshold = ReadyLowThreshold;
    private int _highThreshold = ReadyHighThreshold;
    private bool _comparing;
    private double _lowVolts;
    private double _highVolts;

    /// <summary>Makes ALERT/RDY a comparator's output. Each conversion is compared, whichever input it is of.</summary>
    /// <param name="lowVolts">The lower limit, within the range.</param>
    /// <param name="highVolts">The upper limit, within the range.</param>
    /// <param name="comparator">How the limits are used.</param>
    /// <param name="latching">Whether an alert holds until a result is read.</param>
    /// <param name="conversions">How many conversions in a row must pass a limit: 1, 2 or 4.</param>
    public void SetComparator(double lowVolts, double highVolts, Comparator comparator = Comparator.Traditional, bool latching = false, int conversions = 1)
    {
        if (comparator is not (Comparator.Traditional or Comparator.Window))
        {
            throw new ArgumentOutOfRangeException(nameof(comparator), $"{_name}: the comparator must be Traditional or Window.");
        }

        if (conversions is not (1 or 2 or 4))
        {
            throw new ArgumentOutOfRangeException(nameof(conversions), $"{_name}: the comparator counts 1, 2 or 4 conversions, not {conversions}.");
        }

        int bits = (comparator == Comparator.Window ? Fields.Config.Window : 0) | (latching ? Fields.Config.Latching : 0) | (conversions >> 1);
        ApplyComparator((_config & ~ComparatorMask) | bits, lowVolts, highVolts, null);
    }

    /// <summary>
    /// Makes ALERT/RDY signal the end of each conversion: a level in single-shot mode, an 8 µs pulse in continuous mode.
    /// This is the default when the pin is wired.
    /// </summary>
    public void SetReadySignal() => StopComparing(0);

    /// <summary>Lets go of ALERT/RDY. This is the default when the pin is not wired.</summary>
    public void DisableAlert() => StopComparing(AlertOff);

    /// <summary>Sets the level at which ALERT/RDY is asserted. The default is low.</summary>
    public void SetAlertPolarity(bool activeHigh) => Apply(activeHigh ? _config | Fields.Config.ActiveHigh : _config & ~Fields.Config.ActiveHigh);

    /// <summary>Waits for the comparator's alert.</summary>
    /// <returns>False if the time ran out first.</returns>
    /// <exception cref="InvalidOperationException">The pin is not wired, or no comparator is set.</exception>
    public bool WaitForAlert(int timeoutMilliseconds)
    {
        if (timeoutMilliseconds < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(timeoutMilliseconds), $"{_name}: a time-out cannot be negative.");
        }

        if (_alertPin is null || !_comparing)
        {
            throw new InvalidOperationException($"{_name}: WaitForAlert needs the alert pin and SetComparator: no register shows an alert.");
        }

        Apply(_config);
        return _port is IOptionalIdle idle
            ? WaitInSlices(idle, _alertPin, timeoutMilliseconds)
            : _alertPin.WaitFor((_config & Fields.Config.ActiveHigh) != 0, timeoutMilliseconds);
    }

    private bool WaitInSlices(IOptionalIdle idle, IAlertPin pin, int timeoutMilliseconds)
    {
        long start = 0;
        int waited = 0;
        while (true)
        {
            waited = _port is IOptionalTimer timer ? timer.Elapsed(waited, ref start) : waited;
            int left = waited < timeoutMilliseconds ? timeoutMilliseconds - waited : 0;
            int slice = left < IdleSliceMilliseconds ? left : IdleSliceMilliseconds;
            int polarity = _config & Fields.Config.ActiveHigh;
            bool signalled;
            bool goesOn;
            idle.BeginIdle();
            try
            {
                signalled = pin.WaitFor(polarity != 0, slice);
            }
            finally
            {
                goesOn = idle.EndIdle();
            }

            // Another thread may have given the pin another job or the other polarity, and its level is then no alert.
            if (!goesOn || !_comparing)
            {
                return false;
            }

            if (signalled && polarity == (_config & Fields.Config.ActiveHigh))
            {
                return true;
            }

            if (left == 0)
            {
                return false;
            }

            waited += signalled ? 0 : slice;
        }
    }

    private void StopComparing(int alertBits)
    {
        Apply((_config & ~ComparatorMask) | alertBits, ReadyLowThreshold, ReadyHighThreshold);
        _comparing = false;
    }

    // 9.6.4: the limits are codes, so they change with the range.
    private void ApplyComparator(int config, double lowVolts, double highVolts, string? culprit)
    {
        int low = ToThreshold(config, lowVolts, culprit ?? nameof(lowVolts));
        int high = ToThreshold(config, highVolts, culprit ?? nameof(highVolts));
        if (high <= low)
        {
            throw new ArgumentOutOfRangeException(culprit ?? nameof(highVolts), $"{_name}: the comparator's upper limit must be at least one step above its lower.");
        }

        Apply(config, low & 0xFFFF, high & 0xFFFF);
        _comparing = true;
        _lowVolts = lowVolts;
        _highVolts = highVolts;
    }

    private int ToThreshold(int config, double volts, string parameter)
    {
        double counts = volts / VoltsPerCount(config);
        if (double.IsNaN(counts) || counts < -32768.5 || counts > 32768.5)
        {
            throw new ArgumentOutOfRangeException(parameter, $"{_name}: the comparator's limits must lie within the range.");
        }

        int nearest = (int)(counts + 32768.5) - 32768;
        return (nearest > short.MaxValue ? short.MaxValue : nearest) >> _unusedBits << _unusedBits;
    }
}
