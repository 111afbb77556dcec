using System;

namespace DeviceFramework.Drivers;

public sealed partial class Ssd1306
{
    /// <summary>What either dialect needs from a connection.</summary>
    public interface IBus
    {
        /// <summary>Sends bytes in one transfer.</summary>
        void Write(byte[] buffer, int offset, int count);
    }

    /// <summary>On I2C, a control byte says whether commands or data follow.</summary>
    public sealed class I2cDialect(IBus port)
    {
        private const byte CommandsFollow = 0x00;
        private const byte DataFollows = 0x40;

        private readonly byte[] _transfer = new byte[1 + Columns];

        // How many bytes may follow a control byte; 0 until the port has been asked.
        private int _room;

        /// <summary>A port that also has this gets no transfer that is too long for its target.</summary>
        public interface IOptionalLimit
        {
            /// <summary>The most bytes in one transfer, written and read together.</summary>
            int MaxTransferBytes { get; }
        }

        /// <inheritdoc cref="IPort.WriteCommands"/>
        public void WriteCommands(byte[] buffer, int offset, int count) => Write(CommandsFollow, buffer, offset, count);

        /// <inheritdoc cref="IPort.WriteData"/>
        public void WriteData(byte[] buffer, int offset, int count) => Write(DataFollows, buffer, offset, count);

        // The chip keeps its place from one transfer to the next, in its memory and within a command.
        private void Write(byte control, byte[] buffer, int offset, int count)
        {
            if (_room == 0)
            {
                int allowed = port is IOptionalLimit limit ? limit.MaxTransferBytes - 1 : Columns;
                _room = allowed is > 0 and < Columns ? allowed : Columns;
            }

            _transfer[0] = control;
            for (int done = 0; done < count; done += _room)
            {
                int length = count - done < _room ? count - done : _room;
                Array.Copy(buffer, offset + done, _transfer, 1, length);
                port.Write(_transfer, 0, 1 + length);
            }
        }
    }

    /// <summary>On SPI, the D/C# pin says whether commands or data follow.</summary>
    /// <param name="port">The bus.</param>
    /// <param name="dataCommandPin">The D/C# pin.</param>
    public sealed class SpiDialect(IBus port, IPin dataCommandPin)
    {
        private readonly IPin _dataCommand = dataCommandPin ?? throw new ArgumentNullException(nameof(dataCommandPin));

        /// <inheritdoc cref="IPort.WriteCommands"/>
        public void WriteCommands(byte[] buffer, int offset, int count)
        {
            _dataCommand.Write(false);
            port.Write(buffer, offset, count);
        }

        /// <inheritdoc cref="IPort.WriteData"/>
        public void WriteData(byte[] buffer, int offset, int count)
        {
            _dataCommand.Write(true);
            port.Write(buffer, offset, count);
        }
    }
}
