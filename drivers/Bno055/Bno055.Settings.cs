using System;

namespace DeviceFramework.Drivers;

// The chip ignores these writes outside config mode, so each operation goes there and back.
public sealed partial class Bno055
{
    /// <summary>The length of a calibration profile: three offsets for each sensor and two radii (section 3.6.4).</summary>
    public const int CalibrationBytes = 22;

    // Table 3-16, at the widest range.
    private const int MaxAccelerometerOffset = 16000;

    private readonly byte[] _calibration = new byte[CalibrationBytes];
    private int _calibrationBytesKnown;
    private int _axisMap = DefaultAxisMap;
    private int _axisSigns;

    /// <summary>One of the chip's own axes, and a direction along it.</summary>
    public enum Axis
    {
        /// <summary>Along X.</summary>
        PlusX,

        /// <summary>Against X.</summary>
        MinusX,

        /// <summary>Along Y.</summary>
        PlusY,

        /// <summary>Against Y.</summary>
        MinusY,

        /// <summary>Along Z.</summary>
        PlusZ,

        /// <summary>Against Z.</summary>
        MinusZ,
    }

    /// <summary>Says how the chip is mounted: which of its axes to report as X, Y and Z.</summary>
    public void SetAxes(Axis x, Axis y, Axis z)
    {
        int sourceX = SourceOf(x, nameof(x));
        int sourceY = SourceOf(y, nameof(y));
        int sourceZ = SourceOf(z, nameof(z));
        if (sourceX == sourceY || sourceY == sourceZ || sourceZ == sourceX)
        {
            throw new ArgumentOutOfRangeException(sourceX == sourceY ? nameof(y) : nameof(z), "BNO055: each of the chip's axes must be used once.");
        }

        VisitConfig();

        // The map has X in its lowest bits, but the signs have Z there.
        WriteAxes((sourceZ << 4) | (sourceY << 2) | sourceX, (((int)x & 1) << 2) | (((int)y & 1) << 1) | ((int)z & 1));
        _port.ResumeMode();
    }

    /// <summary>Reads what the chip has learned about its sensors. Save it once a reading says <see cref="Calibration.IsComplete"/>.</summary>
    public byte[] ReadCalibration()
    {
        byte[] profile = new byte[CalibrationBytes];
        VisitConfig();
        _port.ReadRegisters(AccelerometerOffset, profile, 0, CalibrationBytes);
        CheckUnits(_port.ReadRegister(UnitSelection));
        _port.ResumeMode();
        return profile;
    }

    /// <summary>Gives the chip a profile from <see cref="ReadCalibration"/>. It has no memory of its own for one.</summary>
    public void SetCalibration(byte[] profile)
    {
        if (profile == null)
        {
            throw new ArgumentNullException(nameof(profile));
        }

        if (profile.Length != CalibrationBytes)
        {
            throw new ArgumentOutOfRangeException(nameof(profile), $"BNO055: a calibration profile has {CalibrationBytes} bytes, not {profile.Length}.");
        }

        WriteCalibration(profile);
    }

    /// <summary>Sets the accelerometer's part of the profile alone, in the chip's counts: -16000 to 16000.</summary>
    public void SetAccelerometerOffsets(int x, int y, int z)
    {
        byte[] offsets = new byte[VectorBytes];
        PutOffset(offsets, 0, x, nameof(x));
        PutOffset(offsets, 2, y, nameof(y));
        PutOffset(offsets, 4, z, nameof(z));
        WriteCalibration(offsets);
    }

    /// <summary>Writes the calibration that was last set. <see cref="Initialize"/> has written the rest, and left config mode on.</summary>
    public void Restore()
    {
        if (_calibrationBytesKnown > 0)
        {
            _port.WriteRegisters(AccelerometerOffset, _calibration, 0, _calibrationBytesKnown);
        }
    }

    private void WriteCalibration(byte[] start)
    {
        VisitConfig();
        _port.WriteRegisters(AccelerometerOffset, start, 0, start.Length);
        Array.Copy(start, _calibration, start.Length);
        if (start.Length > _calibrationBytesKnown)
        {
            _calibrationBytesKnown = start.Length;
        }

        _port.ResumeMode();
    }

    private void WriteAxes(int map, int signs)
    {
        _registers[0] = (byte)map;
        _registers[1] = (byte)signs;
        _port.WriteRegisters(AxisMapConfig, _registers, 0, 2);
        _axisMap = map;
        _axisSigns = signs;
    }

    private static int SourceOf(Axis axis, string name) =>
        (uint)axis <= (uint)Axis.MinusZ ? (int)axis >> 1 : throw new ArgumentOutOfRangeException(name, "BNO055: there is no such axis.");

    private static void PutOffset(byte[] buffer, int offset, int value, string name)
    {
        if (value < -MaxAccelerometerOffset || value > MaxAccelerometerOffset)
        {
            throw new ArgumentOutOfRangeException(name, $"BNO055: an offset must be -16000 to 16000, not {value}.");
        }

        buffer[offset] = (byte)value;
        buffer[offset + 1] = (byte)(value >> 8);
    }
}
