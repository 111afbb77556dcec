using System.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace DeviceFramework.BoardProtocol;

/// <summary>Asks a board about its firmware and its flash. The layouts are those of nanoCLR_Debugging.h in nf-interpreter.</summary>
public static class BoardQueries
{
    private const uint Quiet = 0x00010000;
    private const uint TargetRelease = 7;
    private const uint NativeAssemblyPage = 8;
    private const uint NativeAssemblyCount = 9;

    // Version, 128 bytes of description, 32 of target name.
    private const int TargetNameOffset = 8 + 128;
    private const int TargetNameSize = 32;

    // Checksum, version, 128 bytes of name.
    private const int NativeAssemblySize = 4 + 8 + 128;

    /// <summary>The program goes on running, but prints nothing meanwhile: its text would be mixed into the replies.</summary>
    public static (DeviceDetails Details, DeploymentRegion Region) Read(BoardLink link)
    {
        (DeviceDetails, DeploymentRegion) answer;
        try
        {
            ChangeConditions(link, set: Quiet, clear: 0);
            answer = (ReadDetails(link), ReadRegion(link));
        }
        catch
        {
            TryToLetPrint(link);
            throw;
        }

        ChangeConditions(link, set: 0, clear: Quiet);
        return answer;
    }

    public static void ChangeConditions(BoardLink link, uint set, uint clear) =>
        link.Ask(WireCommand.ChangeConditions, WirePacket.Words(set, clear), replySize: 4);

    public static DeviceDetails ReadDetails(BoardLink link)
    {
        int perPage = Math.Max(1, link.ReadPacketSize() / NativeAssemblySize);
        byte[] release = Capability(link, TargetRelease, TargetNameOffset + TargetNameSize).Payload;

        // A page's start and length each have one byte of the request.
        int count = (int)Math.Min(Capability(link, NativeAssemblyCount, 4).Word(0), byte.MaxValue);
        var natives = new List<NativeAssembly>();
        for (int start = 0; start < count; start += perPage)
        {
            int length = Math.Min(perPage, count - start);
            uint query = NativeAssemblyPage | ((uint)start << 16) | ((uint)length << 24);
            byte[] page = Capability(link, query, length * NativeAssemblySize).Payload;
            foreach (byte[] entry in page.Chunk(NativeAssemblySize).Take(length))
            {
                natives.Add(new NativeAssembly(Text(entry.AsSpan(12)), Version(entry.AsSpan(4)), ReadUInt32LittleEndian(entry)));
            }
        }

        return new DeviceDetails(Text(release.AsSpan(TargetNameOffset, TargetNameSize)), Version(release), natives);
    }

    public static DeploymentRegion ReadRegion(BoardLink link)
    {
        WirePacket map = link.Ask(WireCommand.FlashMap, [], DeploymentRegion.MapEntrySize).Packet;
        return DeploymentRegion.FromFlashMap(map.Payload, $"The board on {link.Name}");
    }

    // Also after Ctrl+C: the request goes out before the wait for its reply is cancelled.
    private static void TryToLetPrint(BoardLink link)
    {
        try
        {
            ChangeConditions(link, set: 0, clear: Quiet);
        }
        catch (Exception failure) when (failure is IOException or OperationCanceledException)
        {
            // The first failure is the one to report.
        }
    }

    private static WirePacket Capability(BoardLink link, uint query, int replySize) =>
        link.Ask(WireCommand.Capabilities, WirePacket.Words(query), replySize).Packet;

    private static string Text(ReadOnlySpan<byte> field)
    {
        int end = field.IndexOf((byte)0);
        return Encoding.UTF8.GetString(end < 0 ? field : field[..end]);
    }

    private static string Version(ReadOnlySpan<byte> field) =>
        $"{ReadUInt16LittleEndian(field)}.{ReadUInt16LittleEndian(field[2..])}."
        + $"{ReadUInt16LittleEndian(field[4..])}.{ReadUInt16LittleEndian(field[6..])}";
}
