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

        /// <inheritdoc cref="IPort.WriteCommands"/>
        public void WriteCommands(byte[] buffer, int offset, int count) => Write(CommandsFollow, buffer, offset, count);

        /// <inheritdoc cref="IPort.WriteData"/>
        public void WriteData(byte[] buffer, int offset, int count) => Write(DataFollows, buffer, offset, count);

        private void Write(byte control, byte[] buffer, int offset, int count)
        {
            _transfer[0] = control;
            Array.Copy(buffer, offset, _transfer, 1, count);
            port.Write(_transfer, 0, 1 + count);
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
