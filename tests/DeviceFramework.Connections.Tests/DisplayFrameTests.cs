using System.Device.Spi;
using DeviceFramework.Simulation;

namespace DeviceFramework.Connections.Tests;

/// <summary>A driver writes a whole colour frame in one call, which is far more than spidev takes.</summary>
public sealed partial class DisplayFrameTests
{
    private const int SpidevBytes = 4096;

    private readonly byte[] _frame = [.. Enumerable.Range(0, 240 * 240 * 2).Select(i => (byte)(i % 251))];
    private readonly Panel _panel = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheWholeFrameArrivesWhenTheAppAllowsPieces(bool isSimulated)
    {
        using var display = new Display(Connect(isSimulated, splitsLongWrites: true));

        display.Draw(_frame);

        Assert.Equal([0x2C, .. _frame], _panel.Bytes);
        Assert.Equal(1 + 29, _panel.Selects);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OtherwiseNoPixelIsSent(bool isSimulated)
    {
        using var display = new Display(Connect(isSimulated, splitsLongWrites: null));

        ConnectionException error = Check.Fails(ConnectionErrorKind.Other, () => display.Draw(_frame), "SplitsLongWrites");

        Assert.False(error.MayHaveLanded);
        Assert.Equal([0x2C], _panel.Bytes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ADriverWithADataCommandPinNeedsNoSettingAndTheAppCanStillRefuse(bool isSimulated)
    {
        using var display = new PinDisplay(Connect(isSimulated, splitsLongWrites: null), new SimulatedPin());
        using var refusing = new PinDisplay(Connect(isSimulated, splitsLongWrites: false), new SimulatedPin());

        display.Draw(_frame);

        Assert.Equal([0x2C, .. _frame], _panel.Bytes);
        Check.Fails(ConnectionErrorKind.Other, () => refusing.Draw(_frame), "SplitsLongWrites");
    }

    [Fact]
    public void ATraitSaysItForAnyOtherDriverOrForbidsIt()
    {
        using var allowed = new DisplayThatSplits(Connect(isSimulated: true, splitsLongWrites: null));
        using var forbidden = new PinDisplayThatDoesNot(Connect(isSimulated: true, splitsLongWrites: null), new SimulatedPin());

        allowed.Draw(_frame);

        Assert.Equal([0x2C, .. _frame], _panel.Bytes);
        Check.Fails(ConnectionErrorKind.Other, () => forbidden.Draw(_frame), "SplitsLongWrites");
    }

    [Fact]
    public void AReadIsNeverSplit()
    {
        using var connection = new SpiConnection(new FakeSpiBus().Number, 1) { DeviceFactory = _ => new Spidev(_panel), SplitsLongWrites = true, MaxTransferBytes = 2 };

        Check.Fails(ConnectionErrorKind.Other, () => connection.WriteRead(_frame, 0, 1, _frame, 0, 2), "Nothing was sent");
    }

    [Fact]
    public void AFailureAfterTheFirstPieceIsNotSafeToRepeat()
    {
        using var connection = new SimulatedSpiConnection(_panel) { Profile = TargetProfile.Linux, SplitsLongWrites = true };
        connection.Faults.Inject(Fault.Refuse, afterTransfers: 1);

        Assert.True(Check.Fails(ConnectionErrorKind.Other, () => connection.Write(_frame, 0, _frame.Length)).MayHaveLanded);
    }

    private ISpiConnection Connect(bool isSimulated, bool? splitsLongWrites)
    {
        Assert.SkipWhen(File.Exists("/sys/module/spidev/parameters/bufsiz"), "This machine's spidev may not have the default size.");
        return (isSimulated, splitsLongWrites) switch
        {
            (true, bool splits) => new SimulatedSpiConnection(_panel) { Profile = TargetProfile.Linux, SplitsLongWrites = splits },
            (true, null) => new SimulatedSpiConnection(_panel) { Profile = TargetProfile.Linux },
            (false, bool splits) => new SpiConnection(new FakeSpiBus().Number, 0) { DeviceFactory = _ => new Spidev(_panel), SplitsLongWrites = splits },
            (false, null) => new SpiConnection(new FakeSpiBus().Number, 0) { DeviceFactory = _ => new Spidev(_panel) },
        };
    }

    public sealed class PinDriver(ColourDriver.IPort port, PinDriver.IPin dataCommand)
    {
        public interface IPin
        {
            void Write(bool high);
        }

        public void Draw(byte[] pixels)
        {
            dataCommand.Write(false);
            port.Write([0x2C], 0, 1);
            dataCommand.Write(true);
            port.Write(pixels, 0, pixels.Length);
        }
    }

    public sealed class ColourDriver(ColourDriver.IPort port)
    {
        public interface IPort
        {
            void Write(byte[] buffer, int offset, int count);
        }

        public void Draw(byte[] pixels)
        {
            port.Write([0x2C], 0, 1);
            port.Write(pixels, 0, pixels.Length);
        }

        public static class Traits
        {
            public static class Spi
            {
                public const int ClockMode = 3;
                public const int MaxHertz = 40_000_000;
            }
        }
    }

    [Aggregate(typeof(ISpiConnection), typeof(ColourDriver))]
    private sealed partial class Display;

    [Aggregate(typeof(ISpiConnection), typeof(PinDriver))]
    private sealed partial class PinDisplay;

    [Aggregate(typeof(ISpiConnection), typeof(ColourDriver), DeviceTraits = typeof(Splitting))]
    private sealed partial class DisplayThatSplits;

    [Aggregate(typeof(ISpiConnection), typeof(PinDriver), DeviceTraits = typeof(NoSplitting))]
    private sealed partial class PinDisplayThatDoesNot;

    private static class Splitting
    {
        public static class Spi
        {
            public const bool SplitsLongWrites = true;
        }
    }

    private static class NoSplitting
    {
        public static class Spi
        {
            public const bool SplitsLongWrites = false;
        }
    }

    private sealed class Panel() : ChipModel(null), ISpiTarget
    {
        public List<byte> Bytes { get; } = [];

        public int Selects { get; private set; }

        public bool AcceptsSpiClock(int clockMode, int hertz) => true;

        public void SpiSelect() => Selects++;

        public byte SpiTransfer(byte value)
        {
            Bytes.Add(value);
            return 0;
        }

        public void SpiDeselect()
        {
        }

        protected override void Reset() => Bytes.Clear();
    }

    private sealed class Spidev(Panel panel) : SpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => new(0, 0);

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) => throw new NotSupportedException();

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (buffer.Length > SpidevBytes)
            {
                throw new IOException("Error 90 performing SPI data transfer.");
            }

            panel.SpiSelect();
            panel.Bytes.AddRange(buffer);
        }
    }
}
