using System;
using DeviceFramework.Simulation;

namespace DeviceFramework.Models;

/// <summary>A GNSS receiver that sends RMC, VTG, GGA, GSA, GSV, GLL and ZDA once a second, and listens to nothing.</summary>
public sealed class NmeaModel : ChipModel, ISerialTarget
{
    private const long Second = 1_000_000;

    // More seconds than the host's buffer holds.
    private const int BacklogSeconds = 20;
    private const int Satellites = 6;

    private readonly SentenceWriter _writer = new();
    private long _nextAt;

    /// <summary>Makes a receiver that has a fix, standing in Greenwich.</summary>
    public NmeaModel(VirtualClock? clock = null)
        : base(clock)
    {
        Output = new SerialOutput(Clock, 9600);
        PowerCycle();
    }

    /// <inheritdoc/>
    public SerialOutput Output { get; }

    /// <summary>The two letters that start each address.</summary>
    public string Talker { get; set { CatchUp(); field = value; } } = "GN";

    /// <summary>Without a fix, the fields of position and motion are empty.</summary>
    public bool HasFix { get; set { CatchUp(); field = value; } } = true;

    /// <summary>North is positive.</summary>
    public double LatitudeDegrees { get; set { CatchUp(); field = value; } } = 51.4779;

    /// <summary>East is positive.</summary>
    public double LongitudeDegrees { get; set { CatchUp(); field = value; } } = -0.0015;

    /// <summary>Above mean sea level.</summary>
    public double AltitudeMeters { get; set { CatchUp(); field = value; } } = 46;

    /// <summary>Over the ground. It is reported, but does not move the receiver.</summary>
    public double SpeedKnots { get; set { CatchUp(); field = value; } }

    /// <summary>From true north.</summary>
    public double CourseDegrees { get; set { CatchUp(); field = value; } }

    /// <summary>The date and time at which the clock stood at zero.</summary>
    public DateTime StartUtc { get; set { CatchUp(); field = value; } } = new(2026, 1, 1, 12, 0, 0);

    /// <inheritdoc/>
    public override long NextEventMicroseconds => _nextAt;

    /// <inheritdoc/>
    public void SerialReceive(byte value)
    {
    }

    /// <inheritdoc/>
    protected override void Reset() => _nextAt = ((Now / Second) + 1) * Second;

    /// <inheritdoc/>
    protected override void Update()
    {
        for (int sent = 0; _nextAt <= Now; sent++, _nextAt += Second)
        {
            if (sent == BacklogSeconds)
            {
                _nextAt = Now / Second * Second;
            }

            Report(StartUtc.AddTicks(_nextAt * 10));
        }
    }

    private void Report(DateTime utc)
    {
        SentenceWriter line = _writer;
        double time = (utc.Hour * 10000) + (utc.Minute * 100) + utc.Second;
        double speed = IfFixed(SpeedKnots);
        double course = IfFixed(CourseDegrees);
        string status = HasFix ? "A" : "V";
        string mode = HasFix ? "A" : "N";

        Send(Position(line.Begin(Talker, "RMC").Number(time, 6, 2).Text(status))
            .Number(speed, 1, 3).Number(course, 1, 2).Number((utc.Day * 10000) + (utc.Month * 100) + (utc.Year % 100), 6).Text("").Text("").Text(mode));
        Send(line.Begin(Talker, "VTG").Number(course, 1, 2).Text("T").Text("").Text("M").Number(speed, 1, 3).Text("N").Number(speed * 1.852, 1, 3).Text("K").Text(mode));
        Send(Position(line.Begin(Talker, "GGA").Number(time, 6, 2)).Text(HasFix ? "1" : "0").Number(HasFix ? Satellites : 0, 2).Number(IfFixed(1.1), 1, 2)
            .Number(IfFixed(AltitudeMeters), 1, 1).Text("M").Number(IfFixed(45.4), 1, 1).Text("M").Text("").Text(""));

        line.Begin(Talker, "GSA").Text("A").Text(HasFix ? "3" : "1");
        for (int place = 0; place < 12; place++)
        {
            line.Number(place < Satellites ? IfFixed(Id(place)) : double.NaN, 2);
        }

        Send(line.Number(IfFixed(1.94), 1, 2).Number(IfFixed(1.1), 1, 2).Number(IfFixed(1.6), 1, 2));
        for (int first = 0; first < Satellites; first += 4)
        {
            line.Begin(Talker, "GSV").Number((Satellites + 3) / 4, 1).Number((first / 4) + 1, 1).Number(Satellites, 2);
            for (int place = first; place < first + 4 && place < Satellites; place++)
            {
                line.Number(Id(place), 2).Number(15 + (12 * place), 2).Number(60 * place, 3).Number(IfFixed(30 + (3 * place)), 2);
            }

            Send(line);
        }

        Send(Position(line.Begin(Talker, "GLL")).Number(time, 6, 2).Text(status).Text(mode));
        Send(line.Begin(Talker, "ZDA").Number(time, 6, 2).Number(utc.Day, 2).Number(utc.Month, 2).Number(utc.Year, 4).Text("00").Text("00"));
    }

    private static int Id(int place) => 2 + (5 * place);

    private double IfFixed(double value) => HasFix ? value : double.NaN;

    private SentenceWriter Position(SentenceWriter line) =>
        HasFix ? line.Angle(LatitudeDegrees, 2, "N", "S").Angle(LongitudeDegrees, 3, "E", "W") : line.Text("").Text("").Text("").Text("");

    private void Send(SentenceWriter line) => Output.SendAt(_nextAt, line.Bytes, 0, line.End());
}
