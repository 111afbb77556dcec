using System;
using static DeviceFramework.Drivers.Ads1115.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Ads1115
{
    private Reading ConvertOnce(int config)
    {
        if (_inDoubt)
        {
            Apply(_config);
        }

        // 9.4.2.1: a start has no effect while a conversion is under way.
        if (_staleMicroseconds != 0)
        {
            AwaitIdle();
        }

        _staleMicroseconds = ConversionMicroseconds(config);
        _inDoubt = true;
        _port.WriteRegister(Config, config | Start);
        _config = config;
        if (!AwaitReadyPin())
        {
            _port.Wait((_staleMicroseconds + PowerUpMicroseconds + 999) / 1000);
            AwaitIdle();
        }

        _inDoubt = false;
        return ReadResult();
    }

    // False if the pin cannot tell. It still shows the last conversion's end until this one begins, so it must be seen to let go.
    private bool AwaitReadyPin()
    {
        bool activeHigh = (_config & Fields.Config.ActiveHigh) != 0;
        if (_alertPin is null || _comparing || (_config & AlertOff) == AlertOff || !_alertPin.WaitFor(!activeHigh, 1))
        {
            return false;
        }

        if (!_alertPin.WaitFor(activeHigh, TimeoutMilliseconds()))
        {
            throw new TimeoutException($"{_name}: ALERT/RDY did not signal the conversion's end within {TimeoutMilliseconds()} ms.");
        }

        _staleMicroseconds = 0;
        return true;
    }

    private Reading ReadLatest(int config)
    {
        Apply(config);
        if (_staleMicroseconds != 0)
        {
            // The old conversion, then a whole new one, from an oscillator that may be 10% slow (7.5).
            _port.Wait((_staleMicroseconds + ConversionMicroseconds(config) + PowerUpMicroseconds + 899) / 900);
            _staleMicroseconds = 0;
        }

        return ReadResult();
    }

    private static Input SingleEnded(int channel) => channel is >= 0 and <= 3
        ? Input.Ain0 + channel
        : throw new ArgumentOutOfRangeException(nameof(channel), "ADS1115: a channel is from 0 to 3.");

    /// <summary>The chip powers down between readings.</summary>
    public sealed class SingleShotMode(Ads1115 chip)
    {
        /// <summary>Stops converting.</summary>
        public void Enter() => chip.Apply(chip._config | Fields.Config.SingleShot);

        /// <summary>Converts the chosen input once, and waits for the result.</summary>
        public Reading Read() => chip.ConvertOnce(chip._config);

        /// <summary>Chooses an input, converts it once, and waits for the result.</summary>
        public Reading Read(Input input) => chip.ConvertOnce(chip.WithInput(input));

        /// <summary>As <see cref="Read(Input)"/>, for one of AIN0 to AIN3 against ground.</summary>
        public double ReadVolts(int channel) => Read(SingleEnded(channel)).Volts;
    }

    /// <summary>The chip converts on its own.</summary>
    public sealed class ContinuousMode(Ads1115 chip)
    {
        /// <summary>Starts converting.</summary>
        public void Enter() => chip.Apply(chip._config & ~Fields.Config.SingleShot);

        /// <summary>Returns the latest result. After a change of settings, it first waits for one that was made with them.</summary>
        public Reading Read() => chip.ReadLatest(chip._config);

        /// <summary>Chooses an input and returns its latest result, never one from the input before.</summary>
        public Reading Read(Input input) => chip.ReadLatest(chip.WithInput(input));

        /// <summary>As <see cref="Read(Input)"/>, for one of AIN0 to AIN3 against ground.</summary>
        public double ReadVolts(int channel) => Read(SingleEnded(channel)).Volts;
    }
}
