namespace DeviceFramework.BoardProtocol;

public enum WriteStage
{
    Erasing,
    Writing,
    Verifying,
}

public readonly record struct WriteProgress(WriteStage Stage, long DoneBytes, long TotalBytes);

/// <summary>Puts an image into a board's deployment region, and proves that it is there.</summary>
public sealed class ImageWriter(BoardLink link, DeploymentRegion region, Action<WriteProgress> onProgress)
{
    private const uint Stopped = 0x80000000;
    private const uint NoError = 1;
    private const int AddressAndLength = 8;

    // nf-debugger allows 600 ms to erase 16 KiB.
    private const int EraseMillisecondsPerKibibyte = 40;
    private const int CheckMillisecondsPerKibibyte = 4;

    /// <summary>Leaves the board's program stopped: restart the runtime next.</summary>
    public void Write(byte[] image)
    {
        DeploymentRegion.CheckFits(image.Length, region.Size);
        List<Part> parts = Split(image);
        int room = link.ReadPacketSize() - AddressAndLength;
        if (parts.Exists(part => part.Block.WriteUnit > room))
        {
            throw new NotSupportedException($"The packets of the board on {link.Name} are too small for one write to its flash.");
        }

        // The program runs from the flash that is about to be erased.
        BoardQueries.ChangeConditions(link, set: Stopped, clear: 0);
        try
        {
            Erase();
            WriteParts(parts, room, image.Length);
            Verify(parts, image.Length);
        }
        catch (IOException failure)
        {
            throw new IOException(
                $"{failure.Message}\nThe board now holds no whole program, but its firmware is not touched. Deploy again.", failure);
        }
    }

    private static TimeSpan Allow(int bytes, int millisecondsPerKibibyte) =>
        TimeSpan.FromMilliseconds(bytes / 1024.0 * millisecondsPerKibibyte);

    // The share of each block, filled up to a whole number of write units.
    private List<Part> Split(byte[] image)
    {
        var parts = new List<Part>();
        foreach (FlashBlock block in region.Blocks)
        {
            int offset = parts.Count == 0 ? 0 : parts[^1].Offset + parts[^1].Bytes.Length;
            if (offset >= image.Length)
            {
                break;
            }

            int length = Math.Min(block.Size, image.Length - offset);
            byte[] bytes = new byte[(length + block.WriteUnit - 1) / block.WriteUnit * block.WriteUnit];
            Array.Fill(bytes, (byte)0xFF);
            Array.Copy(image, offset, bytes, 0, length);
            parts.Add(new Part(block, offset, bytes));
        }

        return parts;
    }

    // All of the region: the loader scans it to its end, and would find the rest of an older, longer program.
    private void Erase()
    {
        long total = region.Blocks.Sum(block => (long)block.Size);
        long done = 0;
        foreach (FlashBlock block in region.Blocks)
        {
            onProgress(new WriteProgress(WriteStage.Erasing, done, total));
            byte[] request = WirePacket.Words(block.Address, (uint)block.Size);
            WireReply reply = link.Ask(WireCommand.EraseMemory, request, 4, Allow(block.Size, EraseMillisecondsPerKibibyte));
            CheckSucceeded(reply, "erase", block.Address);
            done += block.Size;
        }
    }

    private void WriteParts(List<Part> parts, int room, int total)
    {
        foreach (Part part in parts)
        {
            int done = 0;
            foreach (byte[] piece in part.Bytes.Chunk(room - (room % part.Block.WriteUnit)))
            {
                onProgress(new WriteProgress(WriteStage.Writing, part.Offset + done, total));
                uint address = part.Block.Address + (uint)done;
                WireReply reply = link.Ask(WireCommand.WriteMemory, [.. WirePacket.Words(address, (uint)piece.Length), .. piece], 4);

                // If only the first reply was lost, the bytes are there, and some flash refuses a second write. The CRC will tell.
                if (!reply.WasRepeated)
                {
                    CheckSucceeded(reply, "write", address);
                }

                done += piece.Length;
            }
        }
    }

    // Always from the start of a block: an ESP32 ignores the address, and starts at the start of the region.
    private void Verify(List<Part> parts, int total)
    {
        foreach (Part part in parts)
        {
            onProgress(new WriteProgress(WriteStage.Verifying, part.Offset, total));
            byte[] request = WirePacket.Words(part.Block.Address, (uint)part.Bytes.Length);
            TimeSpan work = Allow(part.Bytes.Length, CheckMillisecondsPerKibibyte);
            uint found = link.Ask(WireCommand.CheckMemory, request, 4, work).Packet.Word(0);
            uint expected = Crc32.Of(part.Bytes);
            if (found != expected)
            {
                throw new IOException(
                    $"The write to {link.Name} landed wrong: the {part.Bytes.Length} bytes at 0x{part.Block.Address:X8} "
                    + $"have CRC 0x{found:X8}, not 0x{expected:X8}.");
            }
        }
    }

    // The firmware acknowledges a failed erase or write too. Only the payload tells.
    private void CheckSucceeded(WireReply reply, string action, uint address)
    {
        uint code = reply.Packet.Word(0);
        if (code != NoError)
        {
            throw new IOException($"The board on {link.Name} could not {action} its flash at 0x{address:X8} (error 0x{code:X2}).");
        }
    }

    private sealed record Part(FlashBlock Block, int Offset, byte[] Bytes);
}
