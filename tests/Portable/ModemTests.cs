using System;
using DeviceFramework.Simulation;
using nanoFramework.TestFramework;

namespace DeviceFramework.Portable;

/// <summary>A line that carries messages and raw bytes, and is often quiet.</summary>
[TestClass]
public static partial class ModemTests
{
    [TestMethod]
    public static void Read_begins_with_the_bytes_that_came_with_a_message()
    {
        var line = new SimulatedSerialConnection();
        using var modem = new PlainModem(line);
        Feed(line, "+READ: 5\nHELLO\nOK\n");
        line.Wait(50);

        Assert.AreEqual("+READ: 5\n|HELLO|\n|OK\n", modem.ReadLine() + "|" + modem.ReadRaw(5) + "|" + modem.ReadLine() + "|" + modem.ReadLine());
    }

    [TestMethod]
    public static void A_poll_gives_nothing_until_a_message_is_whole()
    {
        var line = new SimulatedSerialConnection();
        using var modem = new PlainModem(line);

        Feed(line, "RI");
        Assert.AreEqual("", modem.Poll());
        Feed(line, "NG\n");
        Assert.AreEqual("RING\n", modem.Poll());
        Expect.Throws(typeof(TimeoutException), () => modem.ReadLine());
    }

    [TestMethod]
    public static void A_quiet_line_is_no_fault_also_between_answered_requests()
    {
        var line = new SimulatedSerialConnection();
        var recovery = new AutoRecovery();
        using var modem = new RecoveringModem(line, recovery);
        for (int poll = 0; poll < 10; poll++)
        {
            Feed(line, "OK\n");
            modem.Ask();
            Expect.Throws(typeof(TimeoutException), () => modem.ReadLine());
        }

        Assert.AreEqual("0 0", $"{recovery.Recoveries} {line.Reopens}");
    }

    [TestMethod]
    public static void Requests_that_go_unanswered_are_a_fault()
    {
        var line = new SimulatedSerialConnection();
        var recovery = new AutoRecovery();
        using var modem = new RecoveringModem(line, recovery);
        for (int request = 0; request < 3; request++)
        {
            Expect.Throws(typeof(TimeoutException), () => modem.Ask());
        }

        Assert.AreEqual("1 1", $"{recovery.Recoveries} {line.Reopens}");
    }

    private static void Feed(SimulatedSerialConnection line, string text)
    {
        byte[] bytes = new byte[text.Length];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)text[i];
        }

        line.Feed(bytes);
    }

    [Aggregate(typeof(ISerialConnection), typeof(Modem))]
    private sealed partial class PlainModem;

    [Aggregate(typeof(ISerialConnection), typeof(Modem), typeof(AutoRecovery))]
    private sealed partial class RecoveringModem;

    private sealed class Modem(Modem.IPort port)
    {
        private readonly byte[] _buffer = new byte[256];

        public interface IPort
        {
            int ReadMessage(byte[] buffer, int timeoutMilliseconds);

            int TryReadMessage(byte[] buffer, int timeoutMilliseconds);

            int Read(byte[] buffer, int offset, int count, int timeoutMilliseconds);

            void Write(byte[] buffer, int offset, int count);
        }

        public static int Frame(byte[] buffer, int offset, int count)
        {
            for (int i = 0; i < count; i++)
            {
                if (buffer[offset + i] == '\n')
                {
                    return i + 1;
                }
            }

            return 0;
        }

        public string ReadLine() => Text(port.ReadMessage(_buffer, 100));

        public string Poll() => Text(port.TryReadMessage(_buffer, 100));

        public string ReadRaw(int count) => Text(port.Read(_buffer, 0, count, 100));

        public string Ask()
        {
            port.Write(_buffer, 0, 1);
            return ReadLine();
        }

        private string Text(int length)
        {
            char[] text = new char[length];
            for (int i = 0; i < length; i++)
            {
                text[i] = (char)_buffer[i];
            }

            return new string(text);
        }
    }
}
