using System;

namespace DeviceFramework.Models;

public sealed partial class Bno055Model
{
    private const double StandardGravity = 9.80665;
    private const double RadiansPerDegree = 3.141592653589793 / 180;

    private readonly double[] _acceleration = [0, 0, 1];
    private readonly double[] _gravity = [0, 0, 1];
    private readonly double[] _linear = new double[3];
    private readonly double[] _field = [-19, 0, -45];
    private readonly double[] _rotation = new double[3];
    private readonly double[] _quaternion = [0.70710678, 0, 0, -0.70710678];

    /// <summary>0 to 360.</summary>
    public double HeadingDegrees { get; set; } = 90;

    /// <summary>-90 to 90.</summary>
    public double RollDegrees { get; set; }

    /// <summary>-180 to 180, in the Windows format. The Android format turns it the other way.</summary>
    public double PitchDegrees { get; set; }

    /// <summary>The chip's temperature.</summary>
    public double Celsius { get; set; } = 25;

    /// <summary>CALIB_STAT while fusion runs: two bits each for the system, gyroscope, accelerometer and magnetometer.</summary>
    public int CalibrationStatus { get; set; } = 0xFF;

    /// <summary>How long after a mode has started fusion gives its first result.</summary>
    public int FusionStartMilliseconds { get; set; } = 10;

    /// <summary>Sets what the accelerometer feels, in g. Less gravity, that is the linear acceleration.</summary>
    public void SetAcceleration(double x, double y, double z) => Set(_acceleration, x, y, z);

    /// <summary>Sets the part of the acceleration that is gravity, in g.</summary>
    public void SetGravity(double x, double y, double z) => Set(_gravity, x, y, z);

    /// <summary>Sets the magnetic field, in microtesla.</summary>
    public void SetMagneticField(double x, double y, double z) => Set(_field, x, y, z);

    /// <summary>Sets the rate of turn, in degrees a second.</summary>
    public void SetRotation(double x, double y, double z) => Set(_rotation, x, y, z);

    /// <summary>Sets the quaternion, which does not follow the angles by itself.</summary>
    public void SetQuaternion(double w, double x, double y, double z)
    {
        Set(_quaternion, w, x, y);
        _quaternion[3] = z;
    }

    private static void Set(double[] vector, double x, double y, double z)
    {
        vector[0] = x;
        vector[1] = y;
        vector[2] = z;
    }

    // Each result is zero until its first sample. One burst sees one sample.
    private void Sample()
    {
        Array.Clear(Registers, 0x08, 0x36 - 0x08);
        long running = Mode == 0 ? -1 : (Now - _switchedAt) / 1000;
        if (running < 10)
        {
            return;
        }

        // Bit n says whether mode n uses the sensor (table 3-3).
        const int Accelerometer = 0b1_1111_1011_0010;
        const int Magnetometer = 0b1_1110_1101_0100;
        const int Gyroscope = 0b1_1001_1110_1000;

        int units = Registers[UnitSel];
        bool fusion = Mode >= 8;
        double perG = (units & 1) != 0 ? 1000 : 100 * StandardGravity;
        if (Uses(Accelerometer))
        {
            PutVector(0x08, _acceleration, perG, 2 << (Registers[AccConfig] & 3));
        }

        if (Uses(Magnetometer) && running >= (fusion ? 50 : 100))
        {
            PutVector(0x0E, _field, 16, 1300);
        }

        if (Uses(Gyroscope))
        {
            PutVector(0x14, _rotation, (units & 2) != 0 ? 900 * RadiansPerDegree : 16, 2000);
        }

        Registers[0x34] = Round((units & 0x10) != 0 ? ((Celsius * 1.8) + 32) / 2 : Celsius) & 0xFF;
        if (fusion && running >= FusionStartMilliseconds)
        {
            Fuse(units, perG);
        }
    }

    private void Fuse(int units, double perG)
    {
        double perDegree = (units & 4) != 0 ? 900 * RadiansPerDegree : 16;
        Put(0x1A, HeadingDegrees * perDegree);
        Put(0x1C, RollDegrees * perDegree);
        Put(0x1E, ((units & 0x80) != 0 ? -PitchDegrees : PitchDegrees) * perDegree);
        for (int i = 0; i < 4; i++)
        {
            Put(0x20 + (2 * i), _quaternion[i] * 16384);
        }

        Set(_linear, _acceleration[0] - _gravity[0], _acceleration[1] - _gravity[1], _acceleration[2] - _gravity[2]);
        PutVector(0x28, _linear, perG, 16);
        PutVector(0x2E, _gravity, perG, 16);
        Registers[0x35] = CalibrationStatus;
    }

    private bool Uses(int modes) => ((modes >> Mode) & 1) != 0;

    // AXIS_MAP_CONFIG has two bits for each axis, X lowest. AXIS_MAP_SIGN has one, X highest.
    private void PutVector(int place, double[] vector, double countsPerUnit, double limit)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            double value = vector[((Registers[0x41] >> (2 * axis)) & 3) % 3];
            value = (Registers[0x42] & (4 >> axis)) != 0 ? -value : value;
            Put(place + (2 * axis), (value > limit ? limit : value < -limit ? -limit : value) * countsPerUnit);
        }
    }

    private void Put(int place, double counts)
    {
        int value = Round(counts);
        Registers[place] = value & 0xFF;
        Registers[place + 1] = (value >> 8) & 0xFF;
    }

    private static int Round(double value) => (int)(value < 0 ? value - 0.5 : value + 0.5);
}
