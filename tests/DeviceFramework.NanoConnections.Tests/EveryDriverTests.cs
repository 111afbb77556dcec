using DeviceFramework.Conformance;
using DeviceFramework.Simulation;

namespace DeviceFramework.NanoConnections.Tests;

/// <summary>Runs each driver's conformance subject through the board's connections, on each firmware.</summary>
public sealed class EveryDriverTests
{
    private const int SelectPin = 5;

    // The start-up cases ask whether the simulated connection was closed, and the aggregate closes only the board's.
    private const ConformanceParts Parts = ConformanceParts.All & ~ConformanceParts.StartUp;

    private readonly List<BoardDouble> _harmed = [];
    private BoardDouble _board;

    public static TheoryData<string, Firmware> Subjects =>
    [
        .. from subject in AllSubjects
           from firmware in Enum.GetValues<Firmware>()
           where (subject.Name, firmware) != ("Bno055I2cSubject", Firmware.Esp32)
           select (subject.Name, firmware),
    ];

    private static ConformanceSubject[] AllSubjects => ConformanceSubject.FindAll(typeof(EveryDriverTests).Assembly);

    [Theory]
    [MemberData(nameof(Subjects))]
    public void Conforms(string name, Firmware firmware)
    {
        ConformanceReport report = Run(name, firmware);

        report.ThrowIfFailed();
        Assert.True(_board != null, "The subject does not give its aggregate Wrapped(connection).");
        Assert.Empty(_harmed.Append(_board).SelectMany(board => board.Damage).Distinct());
    }

    [Fact]
    public void ABno055OnAnEsp32sI2cSaysThatItStretchesTheClock()
    {
        ConformanceException error = Assert.Throws<ConformanceException>(Run("Bno055I2cSubject", Firmware.Esp32).ThrowIfFailed);
        Assert.Contains("stretches the clock", error.Message, StringComparison.Ordinal);
    }

    private ConformanceReport Run(string name, Firmware firmware)
    {
        ConformanceSubject subject = AllSubjects.Single(subject => subject.Name == name);
        subject.Wrapper = simulated => Connect(firmware, simulated);
        return ConformanceSuite.Run(subject, Parts, stride: 13);
    }

    // I2C transfers pass through the simulated connection, and meet its faults. The other buses go straight to the model.
    private object Connect(Firmware firmware, SimulatedConnection simulated)
    {
        if (_board?.Damage.Count > 0)
        {
            _harmed.Add(_board);
        }

        _board = new BoardDouble(firmware, simulated.Clock);
        switch (simulated)
        {
            case SimulatedI2cConnection i2c:
                _board.I2c.Wires = i2c;
                return new I2cConnection(NativeI2c.Bus, i2c.Address);
            case SimulatedSpiConnection spi:
                _board.Spi.Attach(SelectPin, spi.Model);
                return new SpiConnection(NativeSpi.Bus, SelectPin);
            case SimulatedSerialConnection serial:
                _board.Serial.Chip = serial.Model;
                return new SerialConnection(NativeSerial.Port);
            default:
                _board.Network.Servers["127.0.0.1:502"] = () => new SimulatedStreamConnection(((SimulatedStreamConnection)simulated).Model);
                return new TcpConnection("127.0.0.1", 502);
        }
    }
}
