using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

[TestClass]
public static partial class MessageTests
{
    [TestMethod]
    public static void Messages_come_whole_however_the_bytes_are_split()
    {
        for (int chunk = 1; chunk <= 7; chunk++)
        {
            var line = new SimulatedStreamConnection { MaxReadBytes = chunk };
            using var meter = new StreamMeter(line);
            line.Feed([0xAA, 1, 0xAB, 0xAA, 2, 0xA8, 0xAA, 3, 0xA9, 0xAA, 4, 0xAE]);

            for (int value = 1; value <= 4; value++)
            {
                Assert.AreEqual(value, meter.Read());
            }
        }
    }

    [TestMethod]
    public static void A_message_is_found_after_garbage_and_inside_a_bad_one()
    {
        var line = new SimulatedStreamConnection();
        using var meter = new StreamMeter(line);
        line.Feed([0x00, 0xFF, 0xAA, 9, 0x00, 0xAA, 0xAA, 5, 0xAF]);

        Assert.AreEqual(5, meter.Read());
    }

    [TestMethod]
    public static void A_silent_line_times_out_at_the_deadline_of_the_traits()
    {
        var line = new SimulatedStreamConnection();
        using var meter = new StreamMeter(line);

        Assert.Contains("50 ms", Expect.Throws(typeof(TimeoutException), () => meter.Read()).Message);
        Assert.AreEqual(50L, line.Milliseconds);
    }

    [TestMethod]
    public static void Endless_garbage_times_out_too()
    {
        var line = new SimulatedSerialConnection();
        using var meter = new StreamMeter(line);
        line.FeedForever([0x01, 0x02]);

        Expect.Throws(typeof(TimeoutException), () => meter.Read());
        Assert.IsTrue(line.Milliseconds is >= 50 and < 100);
    }

    [TestMethod]
    public static void The_start_of_a_message_is_kept_across_a_time_out()
    {
        var line = new SimulatedStreamConnection();
        using var meter = new StreamMeter(line);
        line.Feed([0xAA, 6]);
        line.Feed([0xAC], delayMilliseconds: 70);

        Expect.Throws(typeof(TimeoutException), () => meter.Read());

        Assert.AreEqual(6, meter.Read());
    }

    [TestMethod]
    public static void A_stale_reply_is_discarded_before_a_request()
    {
        var line = new SimulatedStreamConnection();
        using var meter = new StreamMeter(line);
        line.Feed([0xAA, 1, 0xAB]);
        line.Wait(10);
        line.Feed([0xAA, 2, 0xA8], delayMilliseconds: 20);

        Assert.AreEqual(2, meter.ReadFresh());
    }

    [TestMethod]
    public static void The_end_of_input_is_a_disconnect()
    {
        var line = new SimulatedStreamConnection();
        using var meter = new StreamMeter(line);
        line.Feed([0xAA, 1]);
        line.EndInput();

        var error = (ConnectionException)Expect.Throws(typeof(ConnectionException), () => meter.Read());

        Assert.IsTrue(error.Kind == ConnectionErrorKind.Disconnected);
    }

    /// <summary>A made-up chip whose message is 0xAA, a value, and the exclusive or of the two.</summary>
    internal sealed class Meter(Meter.IPort port)
    {
        private readonly byte[] _message = new byte[Traits.MaxMessageBytes];

        public interface IPort
        {
            int ReadMessage(byte[] buffer);

            void DiscardInput();
        }

        public static int Frame(byte[] buffer, int offset, int count) =>
            buffer[offset] != 0xAA ? -1 : count < 3 ? 0 : (0xAA ^ buffer[offset + 1]) == buffer[offset + 2] ? 3 : -1;

        public int Read()
        {
            port.ReadMessage(_message);
            return _message[1];
        }

        public int ReadFresh()
        {
            port.DiscardInput();
            return Read();
        }

        public static class Traits
        {
            public const int MaxMessageBytes = 4;
            public const int MessageTimeoutMilliseconds = 50;
        }
    }

    [Aggregate(typeof(IStreamConnection), typeof(Meter))]
    internal sealed partial class StreamMeter;
}
