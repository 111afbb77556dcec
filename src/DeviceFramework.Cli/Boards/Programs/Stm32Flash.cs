namespace DeviceFramework.Cli.Boards;

/// <summary>The part of an STM32's flash that its firmware loads programs from.</summary>
internal sealed record FlashRegion(uint Address, uint Size)
{
    private const uint FlashStart = 0x08000000;
    private const uint FlashEnd = 0x09000000;

    // No flash page is smaller. Erasing takes whole pages, so a region that splits one would take its neighbour's bytes too.
    private const uint SmallestPage = 128;

    public static FlashRegion Checked(uint address, uint size)
    {
        if (address <= FlashStart || size == 0 || (ulong)address + size > FlashEnd)
        {
            throw new UsageException($"0x{address:X8} with {size} bytes is not a deployment region: it lies in flash after the firmware, which starts at 0x{FlashStart:X8}.");
        }

        return (address | size) % SmallestPage == 0
            ? new FlashRegion(address, size)
            : throw new UsageException("--address and --size must lie on flash page boundaries, or the erase would reach beyond them.");
    }
}

/// <summary>Drives stm32flash, which talks to an STM32's ROM bootloader over a UART.</summary>
internal sealed record Stm32Flash(string Program, FlashRegion Region, int BaudRate, string SerialMode)
{
    public async Task WriteAsync(Job job, string port, string imageFile, int imageSize)
    {
        // With the size it erases the whole region. The loader scans all of it, and would find an older, longer program's end.
        var call = new ProgramCall(
            Program, ["-b", $"{BaudRate}", "-m", SerialMode, "-f", "-w", imageFile, "-v", "-S", $"0x{Region.Address:X8}:{Region.Size}", port]);
        if (await job.StepAsync($"Erasing {Region.Size} bytes at 0x{Region.Address:X8} and writing through {port}", call, TimeSpan.FromMinutes(30)) is not { } result)
        {
            return;
        }

        if (result.ExitCode != 0)
        {
            throw new IOException($"stm32flash failed (exit code {result.ExitCode}). Is {port} free, and was the board reset with BOOT0 high?");
        }

        // It stops at the end of the chip's flash, and still succeeds.
        string end = $"0x{Region.Address + imageSize:x8}";
        if (!result.Lines.Any(line => line.Contains($"verified address {end}", StringComparison.OrdinalIgnoreCase)))
        {
            throw new IOException($"stm32flash stopped before the image's end at {end}. Does the region lie within this chip's flash?");
        }
    }
}
