using System.Globalization;
using DeviceFramework.Recording;

namespace DeviceFramework.Simulation.Tests;

public sealed class RecordAndReplayTests : IDisposable
{
    private readonly StringWriter _text = new(CultureInfo.InvariantCulture);

    public void Dispose() => _text.Dispose();

    [Fact]
    public void EachCallIsOneLine()
    {
        var inner = new SimulatedI2cConnection(new MemoryModel(address: 0x51));
        inner.Wait(5000);
        using (var recorded = new RecordingI2cConnection(inner, _text, address: 0x51))
        {
            recorded.UseDefaults(0x50);
            recorded.Write("00 A1 B2");
            recorded.Wait(1200);
            recorded.Ask("00", 2);
            recorded.SelectBlock(1);
            recorded.TryRead(new byte[1], 0, 1);
            Assert.Throws<ConnectionException>(() => recorded.Write("07"));
            Assert.Equal(1200, recorded.Milliseconds);
        }

        Assert.True(inner.IsDisposed);
        Assert.Equal(
            """
            devfw-recording 1 i2c
            0.000000 given address=51
            0.000000 defaults address=50
            0.000000 write 00A1B2
            1.200000 wait 1200
            1.200000 write-read 00 2 -> A1B2
            1.200000 block 1
            1.200000 try-read 1 -> refused
            1.200000 write 07 -> error address-nack not-landed Simulated I2C address 0x52: nothing acknowledged the address.
            1.200000 clock

            """.ReplaceLineEndings("\n"),
            _text.ToString());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AStreamWithFaultsAndTimeOutsReplaysToTheSameResults(int seed)
    {
        var line = new SimulatedSerialConnection(new BeaconModel(400) { Level = 9 }) { MaxReadBytes = 2 };
        line.Faults.InjectRandomly(seed, 0.2, Fault.Stall, Fault.FlipBit, Fault.CutFrame, Fault.FailAfterLanding);
        static string[] App(ISerialConnection connection)
        {
            using var device = new BeaconDevice(connection);
            return [.. Enumerable.Range(0, 100).Select(_ => Outcome(device.Read) + " at " + ((IClock)connection).Milliseconds)];
        }

        string[] live = App(new RecordingSerialConnection(line, _text));
        var replay = new ReplaySerialConnection(Recordings.Reader(_text));

        Assert.Equal(live, App(replay));
        replay.VerifyComplete();
        Assert.All(["9 at", "TimeoutException", "ConnectionException"], kind => Assert.Contains(live, outcome => outcome.StartsWith(kind, StringComparison.Ordinal)));
    }

    [Fact]
    public void AChangedTransferShowsBothAndStaysAFailure()
    {
        ReplayI2cConnection replay = RecordGauge();
        using var device = new GaugeDevice(replay, Flaw.None);

        ReplayMismatchException mismatch = Assert.Throws<ReplayMismatchException>(() => device.SetGain(8));

        Assert.Equal("test, line 6: the replay differs.\n  expected: write 0104\n  actual:   write 0108", mismatch.Message);
        Assert.Same(mismatch, Record.Exception(() => device.SetGain(4)));
        Assert.Same(mismatch, Record.Exception(replay.VerifyComplete));
    }

    [Fact]
    public void UnplayedTransfersAreFoundEvenAfterDispose()
    {
        ReplayI2cConnection replay = RecordGauge();

        new GaugeDevice(replay, Flaw.None).Dispose();

        Assert.Equal("write 0104", Assert.Throws<ReplayMismatchException>(replay.VerifyComplete).Expected);
    }

    [Fact]
    public void ATransferPastTheEndIsAMismatch()
    {
        using var device = new GaugeDevice(RecordGauge(), Flaw.None);
        device.SetGain(4);

        Assert.Equal(-7, device.Read());
        Assert.Equal("the end of the recording", Assert.Throws<ReplayMismatchException>(() => device.Read()).Expected);
    }

    [Theory]
    [InlineData(true, "wait 1")]
    [InlineData(false, null)]
    public void AShorterWaitIsAMismatchUnlessWaitsAreNotCompared(bool compare, string? actual)
    {
        using var device = new GaugeDevice(RecordGauge(compare), Flaw.DoesNotWait);
        device.SetGain(4);

        Assert.Equal(actual, ((ReplayMismatchException)Record.Exception(() => device.Read()))?.Actual);
    }

    [Fact]
    public void ALongMismatchShowsWhereItDiffers()
    {
        string zeros = new('0', 2000);
        using var replay = new ReplaySpiConnection(Recordings.Reader($"devfw-recording 1 spi\n0 write {zeros}AA{zeros}"));

        string message = Assert.Throws<ReplayMismatchException>(() => replay.Write($"{zeros}BB{zeros}")).Message;

        Assert.Matches(@"(?s)expected: \.\.\.0{40}AA0+\.\.\..*0BB0", message);
        Assert.InRange(message.Length, 0, 600);
    }

    [Fact]
    public void TheWrongBusNamesTheRightClass() =>
        Assert.Contains("ReplaySpiConnection", Assert.Throws<ArgumentException>(() => new ReplayI2cConnection(Recordings.Fixture("spi"))).Message);

    [Fact]
    public void ARecordingCanBeReadWhileItIsWrittenAndHasRealTimeWhereTheConnectionHasNone()
    {
        using var folder = new TemporaryFolder();
        using var recorded = new RecordingStreamConnection(new BrokenStream(), File.CreateText(folder.PathOf("live")));

        recorded.Wait(20);
        Assert.Throws<ConnectionException>(() => recorded.Write("01"));

        using RecordingReader reader = RecordingReader.Open(folder.PathOf("live"));
        Assert.InRange(reader.Read().Microseconds, 20_000, 60_000_000);
        Assert.Equal("two  lines", reader.Read().Error.Message);
        Assert.Null(reader.Read());
    }

    [Fact]
    public void WhatCouldNotBeReadBackIsNotSent()
    {
        var inner = new SimulatedSpiConnection(new MemoryModel());
        using var recorded = new RecordingSpiConnection(inner, _text);
        byte[] huge = new byte[(1 << 20) + 1];

        Assert.Throws<ArgumentOutOfRangeException>(() => recorded.Write(huge, 0, huge.Length));
        Assert.Throws<ArgumentOutOfRangeException>(() => recorded.Read(huge, 0, huge.Length));
        Assert.Throws<ArgumentOutOfRangeException>(() => recorded.UseDefaults(clockMode: 4));
        Assert.Equal(0, inner.Transfers);

        recorded.WriteRead(huge, 1, 1 << 20, huge, 1, 1 << 20);
        Assert.Single(Recordings.Lines(Recordings.Reader(_text)));
    }

    private static string Outcome(Func<int> read)
    {
        try
        {
            return read().ToString(CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            return $"{error.GetType().Name}: {error.Message}";
        }
    }

    private ReplayI2cConnection RecordGauge(bool compareWaits = true)
    {
        using (var device = new GaugeDevice(new RecordingI2cConnection(new SimulatedI2cConnection(new GaugeModel { Level = -7 }), _text), Flaw.None))
        {
            device.SetGain(4);
            device.Read();
        }

        return new(Recordings.Reader(_text)) { CompareWaits = compareWaits };
    }

    private sealed class BrokenStream : IStreamConnection
    {
        public int Read(byte[] buffer, int offset, int count) => 0;

        public int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds) => 0;

        public void Write(byte[] buffer, int offset, int count) => throw new ConnectionException(ConnectionErrorKind.Other, "two\r\nlines");

        public void Reopen()
        {
        }

        public void Dispose()
        {
        }
    }
}
