using DeviceFramework.Models;
using DeviceFramework.Simulation;
using Iot.Device.Bno055;

namespace DeviceFramework.Drivers.Tests;

public sealed partial class Bno055Tests
{
    private readonly Bno055Model _chip = new() { HeadingDegrees = 359.5, RollDegrees = -10.5, PitchDegrees = -179.25, Celsius = -12, CalibrationStatus = 0b11_10_01_00 };
    private readonly SimulatedI2cConnection _bus;

    public Bno055Tests()
    {
        _chip.SetAcceleration(-0.5, 0.25, 2);
        _chip.SetMagneticField(-20, 5.5, 40);
        _chip.SetRotation(-2000, 0.0625, 300);
        _chip.SetQuaternion(0.5, -0.5, 0.25, -0.75);
        _bus = new SimulatedI2cConnection(_chip);
    }

    [Fact]
    public void TheFirstReadingHasEveryValueWithItsSign()
    {
        using var imu = new Imu(_bus);

        Bno055.Reading r = imu.Read();

        Assert.Equal((359.5, -10.5, -179.25), (r.Orientation.HeadingDegrees, r.Orientation.RollDegrees, r.Orientation.PitchDegrees));
        Assert.Equal((0.5, -0.5, 0.25, -0.75), (r.Quaternion.W, r.Quaternion.X, r.Quaternion.Y, r.Quaternion.Z));
        Assert.Equal((-0.5, 0.25, 2), Rounded(r.AccelerationG));
        Assert.Equal((-0.5, 0.25, 1), Rounded(r.LinearAccelerationG));
        Assert.Equal((0, 0, 1), Rounded(r.GravityG));
        Assert.Equal((-20, 5.5, 40), Rounded(r.MagneticFieldMicrotesla));
        Assert.Equal((-2000, 0.06, 300), Rounded(r.RotationDegreesPerSecond));
        Assert.Equal((-12, 3, 2, 1, 0, false), (r.Celsius, r.Calibration.System, r.Calibration.Gyroscope, r.Calibration.Accelerometer, r.Calibration.Magnetometer, r.Calibration.IsComplete));
        Assert.Equal(0, _chip.IgnoredWrites);
    }

    [Fact]
    public void EachModeGivesWhatItMeasuresAndNaNForTheRest()
    {
        using var imu = new Imu(_bus);
        (int Mode, double Heading, double Field, double Turn) Seen(Bno055.Reading r) =>
            (_chip.Peek(0x3D) & 15, r.Orientation.HeadingDegrees, r.MagneticFieldMicrotesla.Z, r.RotationDegreesPerSecond.Z);

        Assert.Equal((7, double.NaN, 40, 300), Seen(imu.EnterAmg().Read()));
        Assert.Equal((8, 359.5, double.NaN, 300), Seen(imu.EnterImu().Read()));
        Assert.Equal((9, 359.5, 40, double.NaN), Seen(imu.EnterCompass().Read()));
        Assert.Equal((10, 359.5, 40, double.NaN), Seen(imu.EnterM4g().Read()));
        Assert.Equal((11, 359.5, 40, 300), Seen(imu.EnterNdofFmcOff().Read()));
        imu.EnterSuspend();
        Assert.Throws<InvalidOperationException>(() => imu.Read());
        Assert.Equal((12, 359.5, 40, 300), Seen(imu.EnterNdof().Read()));
        Assert.Equal(0, _chip.IgnoredWrites);
    }

    // Offsets are written in config mode, with its waits.
    [Fact]
    [Trait("FieldCase", "bno055-config-mode")]
    public void ConfigMode()
    {
        using var imu = new Imu(_bus);
        TransferLog log = _bus.StartLog();

        imu.SetAccelerometerOffsets(-20, 165, -24);

        Assert.Equal("W 3D 00; W 55 EC FF A5 00 E8 FF; W 3D 0C", log.ToString());
        Assert.True(log[1].Microseconds - log[0].Microseconds >= 19_000);
        Assert.True(_chip.Clock.Microseconds - log[2].Microseconds >= 7_000);
        Assert.Equal((0xEC, 0, Imu.OperatingMode.Ndof), (_chip.Peek(0x55), _chip.IgnoredWrites, imu.Mode));
    }

    [Fact]
    public void CalibrationIsSavedAndOutlastsALossOfPower()
    {
        byte[] learned = [.. Enumerable.Range(200, 22).Select(i => (byte)i)];
        using var imu = new Imu(_bus);
        for (int i = 0; i < learned.Length; i++)
        {
            _chip.Poke(0x55 + i, learned[i]);
        }

        imu.SetCalibration(imu.ReadCalibration());
        _chip.PowerCycle();
        imu.Recover();

        Assert.Equal(learned, imu.ReadCalibration());
        Assert.Equal(359.5, imu.ReadOrientation().HeadingDegrees);
    }

    [Fact]
    public void TheRangeIsOnPageOneAndOutlastsFusion()
    {
        using var imu = new Imu(_bus);
        _chip.SetAcceleration(0, 0, -12);
        Assert.Equal(-4, imu.EnterAmg().Read().AccelerationG.Z, 0.01);

        imu.EnterAmg().SetAccelerometerRange(Bno055.AccelerometerRange.G16);
        Assert.Equal(-12, imu.Read().AccelerationG.Z, 0.01);
        Assert.Equal(-4, imu.EnterNdof().Read().AccelerationG.Z, 0.01);
        Assert.Equal(-12, imu.EnterAmg().Read().AccelerationG.Z, 0.01);
    }

    [Fact]
    public void AFailureOnPageOneDoesNotSpoilTheNextReading()
    {
        using var imu = new Imu(_bus);
        _bus.Faults.Inject(Fault.Refuse, 1);
        Assert.Throws<ConnectionException>(() => imu.ReadUniqueId());
        Assert.Equal(1, _chip.Peek(0x07));

        Assert.Equal(359.5, imu.ReadOrientation().HeadingDegrees);
    }

    [Fact]
    public void AxesAreRemapped()
    {
        using var imu = new Imu(_bus);

        imu.SetAxes(Bno055.Axis.MinusZ, Bno055.Axis.PlusX, Bno055.Axis.PlusY);

        // bno055.h puts the sign of X in bit 2.
        Assert.Equal((0x12, 0x04), (_chip.Peek(0x41), _chip.Peek(0x42)));
        Assert.Equal((-2, -0.5, 0.25), Rounded(imu.Read().AccelerationG));
    }

    [Fact]
    public void AResetInSuspendDoesNotReverseThePitch()
    {
        _chip.PitchDegrees = 20;
        using var imu = new Imu(_bus);
        imu.EnterSuspend();
        _chip.PowerCycle();
        _chip.Clock.Wait(1000);
        imu.EnterNdof();

        Assert.Contains("UNIT_SEL", Assert.Throws<IOException>(() => imu.ReadOrientation()).Message);
        Assert.Throws<IOException>(() => imu.ReadOrientation());
        imu.Recover();
        Assert.Equal(20, imu.ReadOrientation().PitchDegrees);
    }

    [Fact]
    public void ZerosFromAChipThatResetAreNoReading()
    {
        using var imu = new Imu(_bus);
        _chip.PowerCycle();
        _chip.Clock.Wait(1000);

        Assert.Contains("call Recover()", Assert.Throws<IOException>(() => imu.Read()).Message);
        Assert.Throws<IOException>(() => imu.ReadOrientation());
        Assert.Throws<IOException>(() => imu.ReadCalibration());
    }

    [Fact]
    public void WaitsForFusionToStartButNotForEver()
    {
        _chip.FusionStartMilliseconds = 600;
        using var imu = new Imu(_bus);
        Assert.Equal(359.5, imu.ReadOrientation().HeadingDegrees);

        _chip.FusionStartMilliseconds = int.MaxValue;
        Assert.Throws<TimeoutException>(() => imu.EnterImu().Read());
    }

    // Adafruit_BNO055 allows 850 ms.
    [Fact]
    public void WaitsForAChipThatIsSlowToStart()
    {
        _chip.PowerCycle();
        long poweredAt = _chip.Clock.Microseconds;
        TransferLog log = _bus.StartLog();

        using var imu = new Imu(_bus);

        Assert.Equal(("W 07 00 failed", "W 07 00"), (log[0].ToString(), log[1].ToString()));
        Assert.InRange(log[1].Microseconds - poweredAt, 850_000, 900_000);
        Assert.Equal(359.5, imu.ReadOrientation().HeadingDegrees);
    }

    [Fact]
    public void UsesTheResetPinAndTheCrystal()
    {
        _chip.Poke(0x55, 9);

        using var imu = new Imu(_bus, externalCrystal: true, resetPin: _chip.ResetPin);

        Assert.Equal((0, 0x80), (_chip.Peek(0x55), _chip.Peek(0x3F)));
    }

    // The bits are those of bno055.h.
    [Theory]
    [InlineData(0x0F, Bno055.Components.None)]
    [InlineData(0x0D, Bno055.Components.Magnetometer)]
    [InlineData(0xF7, Bno055.Components.Microcontroller)]
    [InlineData(0x0A, Bno055.Components.Accelerometer | Bno055.Components.Gyroscope)]
    public void TheSelfTestNamesWhatFailed(int result, Bno055.Components failed)
    {
        _chip.Poke(0x36, result);
        using var imu = new Imu(_bus);

        Assert.Equal(failed, imu.ReadSelfTestFailures());
    }

    [Fact]
    public void RefusesAnotherChip()
    {
        _chip.Poke(0x00, 0x55);

        Assert.Equal("BNO055: expected chip id 0xA0, got 0x55.", Assert.Throws<IOException>(() => new Imu(_bus)).Message);
    }

    [Fact]
    public void RefusesBadArgumentsBeforeSending()
    {
        using var imu = new Imu(_bus);
        Imu.AmgView amg = imu.EnterAmg();
        _bus.ResetCounters();

        Assert.Throws<ArgumentOutOfRangeException>(() => imu.SetAxes(Bno055.Axis.PlusX, Bno055.Axis.MinusX, Bno055.Axis.PlusZ));
        Assert.Throws<ArgumentOutOfRangeException>(() => imu.SetAxes(Bno055.Axis.PlusX, Bno055.Axis.PlusY, (Bno055.Axis)6));
        Assert.Throws<ArgumentOutOfRangeException>(() => imu.SetAccelerometerOffsets(0, 0, 16001));
        Assert.Throws<ArgumentOutOfRangeException>(() => imu.SetCalibration(new byte[21]));
        Assert.Throws<ArgumentNullException>(() => imu.SetCalibration(null));
        Assert.Throws<ArgumentOutOfRangeException>(() => amg.SetAccelerometerRange((Bno055.AccelerometerRange)4));
        Assert.Equal(0, _bus.Transfers);
    }

    [Fact]
    public void CostsAreFixed()
    {
        using var imu = new Imu(_bus);
        Assert.Equal((9, 18, 1), (_bus.Transfers, _bus.BytesWritten, _bus.BytesRead));

        _bus.ResetCounters();
        imu.Read();
        Assert.Equal((1, 1, 54), (_bus.Transfers, _bus.BytesWritten, _bus.BytesRead));

        _bus.ResetCounters();
        imu.ReadOrientation();
        Assert.Equal((1, 1, 6), _bus.TakeCounts());

        imu.EnterImu();
        Assert.Equal((2, 4, 0), _bus.TakeCounts());

        Assert.Equal(0, Allocations.Of(() =>
        {
            imu.EnterAmg().Read();
            imu.EnterImu().Read();
            imu.EnterCompass().Read();
            imu.EnterM4g().Read();
            imu.EnterNdofFmcOff().Read();
            imu.EnterSuspend();
            imu.EnterNdof().ReadOrientation();
        }));
    }

    [Fact]
    public void IotDeviceBindingsReadsTheModel()
    {
        using var theirs = new Bno055Sensor(new SimulatedI2cDevice(_chip));

        // It does not wait for the magnetometer's first sample, which comes at 20 Hz.
        _chip.Clock.Wait(50);

        Assert.Equal(new(359.5f, -10.5f, -179.25f), theirs.Orientation);
        Assert.Equal(new(-20, 5.5f, 40), theirs.Magnetometer);
        Assert.Equal(new(-2000, 0.0625f, 300), theirs.Gyroscope);
        Assert.Equal(new(-4.9f, 2.45f, 19.61f), theirs.Accelerometer);

        // It leaves the quaternion in counts, and reads the temperature without a sign: bno055.h has it as s8.
        Assert.Equal(new(-8192, 4096, -12288, 8192), theirs.Quaternion);
        Assert.Equal(256 - 12, theirs.Temperature.DegreesCelsius);
        Assert.Equal(0, _chip.IgnoredWrites);
    }

    private static (double, double, double) Rounded(Bno055.Vector v) => (Math.Round(v.X, 2), Math.Round(v.Y, 2), Math.Round(v.Z, 2));

    [Aggregate(typeof(II2cConnection), typeof(Bno055))]
    private sealed partial class Imu;
}
