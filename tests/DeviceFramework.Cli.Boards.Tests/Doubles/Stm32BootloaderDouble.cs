namespace DeviceFramework.Cli.Boards.Tests.Doubles;

/// <summary>Stands in for the UART bootloader of an STM32F091RC: 256 KiB of flash in pages of 2 KiB, where a write can only clear bits.</summary>
internal sealed class Stm32BootloaderDouble(Pty line)
{
    public const int FlashStart = 0x08000000;

    private const int PageSize = 2048;
    private const byte Ack = 0x79;
    private const byte Nack = 0x1F;

    public byte[] Flash { get; } = new byte[256 * 1024];

    /// <summary>An offset whose bits are all stuck at zero.</summary>
    public int WornOut { get; set; } = -1;

    /// <summary>Answers until the line is unplugged.</summary>
    public void Serve()
    {
        try
        {
            Assert.Equal([0x7F], Take(1));
            line.ToHost(Ack);
            while (true)
            {
                byte[] command = Take(2);
                Assert.Equal(0xFF, command[0] ^ command[1]);
                line.ToHost(Ack);
                line.ToHost(Answer(command[0]));
            }
        }
        catch (IOException)
        {
            // Unplugged.
        }
    }

    private byte[] Answer(byte command) => command switch
    {
        0x00 => [7, 0x31, 0x00, 0x01, 0x02, 0x11, 0x21, 0x31, 0x44, Ack],
        0x01 => [0x31, 0, 0, Ack],
        0x02 => [1, 0x04, 0x42, Ack],
        0x11 => [Ack, .. Flash.AsSpan(TakeAddress(), Take(2)[0] + 1)],
        0x31 => [Write(TakeAddress())],
        0x44 => [Erase()],
        _ => [Nack],
    };

    private byte Write(int offset)
    {
        byte[] data = TakeChecked(Take(1), count => count[0] + 1);
        for (int index = 0; index < data.Length; index++)
        {
            Flash[offset + index] &= offset + index == WornOut ? (byte)0 : data[index];
        }

        return Ack;
    }

    private byte Erase()
    {
        byte[] count = Take(2);
        Assert.True(count[0] != 0xFF, "A mass erase would take the firmware too.");
        foreach (byte[] page in TakeChecked(count, count => 2 * ((count[0] << 8) + count[1] + 1)).Chunk(2))
        {
            Flash.AsSpan(((page[0] << 8) + page[1]) * PageSize, PageSize).Fill(0xFF);
        }

        return Ack;
    }

    private int TakeAddress()
    {
        byte[] address = TakeChecked([], _ => 4);
        line.ToHost(Ack);
        return System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(address) - FlashStart;
    }

    private byte[] TakeChecked(byte[] prefix, Func<byte[], int> length)
    {
        byte[] data = Take(length(prefix));
        Assert.Equal(Take(1)[0], prefix.Concat(data).Aggregate(0, (sum, value) => sum ^ value));
        return data;
    }

    private byte[] Take(int count)
    {
        byte[] bytes = new byte[count];
        line.FromHost.ReadExactly(bytes);
        return bytes;
    }
}
