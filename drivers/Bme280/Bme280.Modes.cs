using static DeviceFramework.Drivers.Bme280.Traits;

namespace DeviceFramework.Drivers;

public sealed partial class Bme280
{
    // The mode bits of ctrl_meas; 0 is sleep.
    private const int Forced = 0b01;
    private const int Normal = 0b11;

    // Whether the chip may be converting.
    private bool _running;

    // Leaves the chip asleep with the current settings, whatever failed before. Sends nothing if it is so already.
    private void Stop()
    {
        if (_running)
        {
            // 3.3.1: the change waits for the end of a running conversion, and until then other writes are lost.
            Command(0);
            _running = false;
        }

        if (_inDoubt)
        {
            Store(_config, _ctrlHum, configIsSet: false);
        }
    }

    private void Command(int mode)
    {
        _running = true;
        _port.WriteRegister(CtrlMeas, _ctrlMeas | mode);

        // 9.1: at most 1.25 ms, 2.3 ms a sample, and 0.575 ms each for pressure and humidity. Code n is 2^(n-1) samples.
        int samples = (1 << (_ctrlMeas >> TemperatureShift) >> 1)
            + (1 << ((_ctrlMeas & Fields.CtrlMeas.PressureOversampling) >> PressureShift) >> 1)
            + (1 << _ctrlHum >> 1);
        _port.Wait((1250 + (2 * 575) + 999 + (2300 * samples)) / 1000);
    }

    /// <summary>No conversions.</summary>
    public sealed class SleepMode
    {
        private readonly Bme280 _chip;

        /// <summary>Creates the mode.</summary>
        public SleepMode(Bme280 chip) => _chip = chip;

        /// <summary>Stops converting.</summary>
        public void Enter() => _chip.Stop();
    }

    /// <summary>The chip sleeps between readings.</summary>
    public sealed class ForcedMode
    {
        private readonly Bme280 _chip;

        /// <summary>Creates the mode.</summary>
        public ForcedMode(Bme280 chip) => _chip = chip;

        /// <summary>Stops converting.</summary>
        public void Enter() => _chip.Stop();

        /// <summary>Converts once and waits for the result: 10 ms with the default oversampling.</summary>
        /// <exception cref="System.IO.IOException">The chip is absent, or has lost power.</exception>
        public Reading Read()
        {
            Bme280 chip = _chip;
            chip.Stop();
            chip.Command(Forced);
            chip._running = false;
            return chip.Fetch();
        }
    }

    /// <summary>The chip converts on its own, with the standby time between conversions.</summary>
    public sealed class NormalMode
    {
        private readonly Bme280 _chip;

        /// <summary>Creates the mode.</summary>
        public NormalMode(Bme280 chip) => _chip = chip;

        /// <summary>Starts converting, and waits so that the first reading is not a stale one.</summary>
        public void Enter()
        {
            _chip.Stop();
            _chip.Command(Normal);
        }

        /// <summary>Returns the latest result without waiting.</summary>
        /// <exception cref="System.IO.IOException">The chip is absent, or has lost power.</exception>
        public Reading Read() => _chip.Fetch();
    }
}
