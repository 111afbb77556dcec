using System;
using System.IO;
using static DeviceFramework.Drivers.Bme280.Traits;

namespace DeviceFramework.Drivers;

/// <summary>Bosch BME280 pressure, temperature and humidity sensor, and the BMP280, which has no humidity.</summary>
/// <remarks>Section numbers are those of the BME280 datasheet, BST-BME280-DS001-22.</remarks>
public sealed partial class Bme280
{
    private const int Calib00 = 0x88;
    private const int Id = 0xD0;
    private const int Reset = 0xE0;
    private const int Calib26 = 0xE1;
    private const int CtrlHum = 0xF2;
    private const int Status = 0xF3;
    private const int CtrlMeas = 0xF4;
    private const int Config = 0xF5;
    private const int Data = 0xF7;

    // 5.2: a BMP280 is 0x58, or 0x56 or 0x57 if it is a sample.
    private const int Bme280Id = 0x60;
    private const int FirstBmp280Id = 0x56;
    private const int LastBmp280Id = 0x58;

    private const int ResetWord = 0xB6;
    private const int StartUpMilliseconds = 2;
    private const int StartUpTimeoutMilliseconds = 10;

    private readonly IPort _port;
    private readonly byte[] _bytes = new byte[Calib00Bytes + Calib26Bytes];
    private bool _hasHumidity;

    /// <summary>Creates the logic; nothing is sent until <see cref="Initialize"/>.</summary>
    public Bme280(IPort port) => _port = port;

    /// <summary>What this chip needs from a connection.</summary>
    public interface IPort
    {
        /// <summary>Reads neighbouring registers in one burst.</summary>
        void ReadRegisters(int address, byte[] buffer, int offset, int count);

        /// <summary>Writes one register.</summary>
        void WriteRegister(int address, int value);

        /// <summary>Goes to <see cref="SleepMode"/> for a moment.</summary>
        void VisitSleep();

        /// <summary>Goes back to the mode that the app asked for.</summary>
        void ResumeMode();

        /// <summary>Waits at least this long.</summary>
        void Wait(int milliseconds);
    }

    /// <summary>True for a BME280, false for a BMP280.</summary>
    public bool HasHumidity => _hasHumidity;

    /// <summary>Identifies the chip, resets it, reads its calibration and gives it the current settings.</summary>
    /// <exception cref="IOException">It is another chip, or its calibration is blank.</exception>
    /// <exception cref="TimeoutException">It does not come out of reset.</exception>
    public void Initialize()
    {
        Identify();
        _inDoubt = true;
        _port.WriteRegister(Reset, ResetWord);
        _running = false;
        long start = 0;
        int waited = 0;
        do
        {
            if (waited >= StartUpTimeoutMilliseconds)
            {
                throw new TimeoutException("BME280: still busy 10 ms after reset.");
            }

            waited = Pause(StartUpMilliseconds, waited, ref start);
        }
        while ((Get(Status) & Fields.Status.CopyingCalibration) != 0);

        Calibrate();
        Store(_config, _ctrlHum, configIsSet: _config == 0);
    }

    private void Identify()
    {
        int id = Get(Id);
        _hasHumidity = id == Bme280Id;
        if (!_hasHumidity && (uint)(id - FirstBmp280Id) > LastBmp280Id - FirstBmp280Id)
        {
            throw new IOException("BME280: expected chip id 0x60 (BMP280: 0x58), got 0x" + id.ToString("X2") + ".");
        }
    }

    private int Get(int address)
    {
        _port.ReadRegisters(address, _bytes, 0, 1);
        return _bytes[0];
    }

    /// <summary>Facts about the chip, read at compile time.</summary>
    public static partial class Traits
    {
        /// <summary>The chip sleeps, and is ready for <c>Read()</c>.</summary>
        public const string InitialMode = nameof(ForcedMode);

        /// <summary>No read changes the chip.</summary>
        public const bool RepeatableReads = true;

        /// <summary>On I2C.</summary>
        public static class I2c
        {
            /// <summary>With SDO tied to ground; 0x77 with it high.</summary>
            public const int Address = 0x76;
        }

        /// <summary>On four-wire SPI.</summary>
        public static class Spi
        {
            /// <summary>Bit 7 of the address is set to read and cleared to write (6.3).</summary>
            public const int ReadFlag = 0x80;

            /// <summary>The fastest clock.</summary>
            public const int MaxHertz = 10_000_000;
        }

        /// <summary>Registers whose write a retry may repeat.</summary>
        public static class Rewritable
        {
            /// <summary>A second trigger gives one more conversion at most, and the driver waits from the last.</summary>
            public const int CtrlMeas = Bme280.CtrlMeas;
        }

        /// <summary>Names for traces.</summary>
        public static class Registers
        {
            /// <summary>Temperature and pressure calibration.</summary>
            public const int Calib00 = Bme280.Calib00;

            /// <summary>Which chip it is.</summary>
            public const int Id = Bme280.Id;

            /// <summary>Soft reset.</summary>
            public const int Reset = Bme280.Reset;

            /// <summary>Humidity calibration.</summary>
            public const int Calib26 = Bme280.Calib26;

            /// <summary>Humidity oversampling.</summary>
            public const int CtrlHum = Bme280.CtrlHum;

            /// <summary>Whether it is busy.</summary>
            public const int Status = Bme280.Status;

            /// <summary>Temperature and pressure oversampling, and the mode.</summary>
            public const int CtrlMeas = Bme280.CtrlMeas;

            /// <summary>Standby time and filter.</summary>
            public const int Config = Bme280.Config;

            /// <summary>Pressure, temperature and humidity.</summary>
            public const int Data = Bme280.Data;
        }
    }
}
