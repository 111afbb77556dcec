namespace DeviceFramework.Models;

// Tap, activity, inactivity and free-fall detection, as the datasheet's register definitions give them.
public sealed partial class Adxl345Model
{
    private const long NotNow = -1;

    private readonly double[] _activityReference = new double[3];
    private readonly double[] _inactivityReference = new double[3];
    private bool _hasReferences;
    private bool _awaitsActivity;
    private bool _isAutoAsleep;
    private long _quietSince;
    private long _fallingSince;
    private long _shockSince;
    private long _firstTapAt;

    private void RestartDetection()
    {
        _hasReferences = _awaitsActivity = _isAutoAsleep = false;
        _quietSince = _fallingSince = _shockSince = _firstTapAt = NotNow;
    }

    private void Detect(long at)
    {
        if (!_hasReferences)
        {
            Remember(_activityReference);
            Remember(_inactivityReference);
            _hasReferences = true;
        }

        // Linked, activity and inactivity take turns. Asleep, only activity is seen.
        bool isLinked = IsSet(PowerControl, 0x20);
        if (IsSet(EnabledInterrupts, 0x10) && (!isLinked || _awaitsActivity))
        {
            DetectActivity();
        }

        if (IsAsleep)
        {
            return;
        }

        if (IsSet(EnabledInterrupts, 0x08) && IsSet(0x27, 0x07) && !(isLinked && _awaitsActivity))
        {
            DetectInactivity(at, isLinked);
        }

        if (IsSet(EnabledInterrupts, 0x04))
        {
            _fallingSince = AxesAbove(0x28, 7, null) != 0 ? NotNow : _fallingSince == NotNow ? at : _fallingSince;
            Raise(_fallingSince != NotNow && at - _fallingSince >= Registers[0x29] * 5000 ? 0x04 : 0);
        }

        if (IsSet(EnabledInterrupts, 0x60))
        {
            DetectTaps(at);
        }
    }

    private void DetectActivity()
    {
        int axes = AxesAbove(0x24, Registers[0x27] >> 4, IsSet(0x27, 0x80) ? _activityReference : null);
        if (axes != 0)
        {
            Registers[0x2B] = (Registers[0x2B] & 0x07) | (axes << 4);
            Raise(0x10);
            _awaitsActivity = _isAutoAsleep = false;
        }
    }

    private void DetectInactivity(long at, bool isLinked)
    {
        if (AxesAbove(0x25, Registers[0x27], IsSet(0x27, 0x08) ? _inactivityReference : null) != 0)
        {
            Remember(_inactivityReference);
            _quietSince = NotNow;
        }
        else if (_quietSince == NotNow)
        {
            _quietSince = at;
        }

        if (_quietSince != NotNow && at - _quietSince >= Registers[0x26] * 1_000_000)
        {
            Raise(0x08);
            _quietSince = NotNow;
            if (isLinked)
            {
                Remember(_activityReference);
                _awaitsActivity = true;
                _isAutoAsleep = IsSet(PowerControl, 0x10);
            }
        }
    }

    private void DetectTaps(long at)
    {
        int axes = AxesAbove(0x1D, Registers[0x2A], null);
        if (axes != 0 && _shockSince == NotNow)
        {
            _shockSince = at;
            Registers[0x2B] = (Registers[0x2B] & 0x70) | axes;
        }
        else if (axes == 0 && _shockSince != NotNow)
        {
            EndShock(at, isTap: at - _shockSince <= Registers[0x21] * 625);
            _shockSince = NotNow;
        }
    }

    private void EndShock(long at, bool isTap)
    {
        long sinceLatency = _shockSince - _firstTapAt - (Registers[0x22] * 1250);
        if (_firstTapAt != NotNow && sinceLatency < 0)
        {
            // A shock in the pause cancels the double tap only if SUPPRESS is set.
            _firstTapAt = IsSet(0x2A, 0x08) ? NotNow : _firstTapAt;
            return;
        }

        bool isSecond = _firstTapAt != NotNow && Registers[0x22] != 0 && sinceLatency < Registers[0x23] * 1250;
        Raise(!isTap ? 0 : isSecond ? 0x20 : 0x40);
        _firstTapAt = isTap && !isSecond ? at : NotNow;
    }

    // X is bit 2 and Z is bit 0. A threshold counts in 62.5 mg.
    private int AxesAbove(int thresholdAddress, int axes, double[]? reference)
    {
        double threshold = Registers[thresholdAddress] / 16.0;
        int above = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            double g = _sensed[axis] - (reference == null ? 0 : reference[axis]);
            above |= g > threshold || g < -threshold ? 4 >> axis : 0;
        }

        return above & axes;
    }

    private void Raise(int source) => Registers[InterruptSource] |= source & Registers[EnabledInterrupts];

    private void Remember(double[] reference)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            reference[axis] = _sensed[axis];
        }
    }
}
