namespace DeviceFramework.Generator.Tests;

/// <summary>Users' code that several tests share. None of it names a framework type.</summary>
internal static class Sources
{
    /// <summary>A connection that logs its traffic and answers 1, 2, 3 and so on.</summary>
    public const string Wire = """
        public sealed class Wire : System.IDisposable
        {
            private int _next;
            public string Log = "";
            public int Read(byte[] buffer, int offset, int count) { Fill(buffer, offset, count); Log += "R" + count.ToString() + ";"; return count; }
            public void Write(byte[] buffer, int offset, int count) => Log += "W" + Hex(buffer, offset, count) + ";";
            public void WriteRead(byte[] write, int writeOffset, int writeCount, byte[] read, int readOffset, int readCount)
            {
                Log += "W" + Hex(write, writeOffset, writeCount) + "R" + readCount.ToString() + ";";
                Fill(read, readOffset, readCount);
            }
            public void Wait(int milliseconds) => Log += "wait" + milliseconds.ToString() + ";";
            public void Dispose() => Log += "closed;";
            private void Fill(byte[] buffer, int offset, int count) { for (int i = 0; i < count; i++) buffer[offset + i] = (byte)++_next; }
            private static string Hex(byte[] buffer, int offset, int count) => count == 0 ? "" : buffer[offset].ToString("X2") + Hex(buffer, offset + 1, count - 1);
        }
        """;

    /// <summary>A chip with two modes that share a 16-bit register.</summary>
    public const string Thermometer = """
        namespace Chips
        {
            public sealed class Chip
            {
                private readonly IPort _port;
                public Chip(IPort port) => _port = port;
                public interface IPort
                {
                    int ReadRegister(int address);
                    void WriteRegister(int address, int value);
                    void UpdateRegister(int address, int mask, int value);
                    void TriggerRegister(int address, int bits);
                    void Wait(int milliseconds);
                }
                public void Initialize() => _port.WriteRegister(1, 0x60A0);
                /// <summary>The maker's number.</summary>
                public int ReadId() => _port.ReadRegister(0xFE);
                /// <summary>Asleep between readings.</summary>
                public sealed class OneShotMode(Chip chip)
                {
                    public void Enter() => chip._port.UpdateRegister(1, 0x100, 0x100);
                    /// <summary>Converts once.</summary>
                    public int Read() { chip._port.TriggerRegister(1, 0x8000); chip._port.Wait(35); return chip._port.ReadRegister(0); }
                }
                /// <summary>Always converting.</summary>
                public sealed class ContinuousMode(Chip chip)
                {
                    public void Enter() => chip._port.UpdateRegister(1, 0x100, 0);
                    /// <summary>The latest result.</summary>
                    public int Read() => chip._port.ReadRegister(0);
                    /// <summary>Sets the rate.</summary>
                    /// <param name="rate">0 to 3.</param>
                    public void SetRate(int rate) => chip._port.UpdateRegister(1, 0xC0, rate << 6);
                }
                public static class Traits
                {
                    public const int RegisterBytes = 2;
                    public const string InitialMode = nameof(OneShotMode);
                    public static class I2c { public const int Address = 0x48; }
                    public static class Cached { public const int Configuration = 1; }
                }
            }
        }
        """;

    /// <summary>An app with this declaration, whose Run has this body and returns the wire's log.</summary>
    public static string App(string declarations, string body) => $$"""
        using DeviceFramework;
        {{declarations}}
        public static class App { public static string Run() { var wire = new Wire(); {{body}} return wire.Log; } }
        """;
}
