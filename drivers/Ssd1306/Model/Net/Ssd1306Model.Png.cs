using System;
using System.Buffers.Binary;
using System.IO;
using System.IO.Compression;

namespace DeviceFramework.Models;

// Written out here, so that a test project gets no imaging library with this package.
public sealed partial class Ssd1306Model
{
    /// <summary>Saves the screen as a greyscale PNG, white where it glows.</summary>
    /// <param name="path">The file, which is replaced.</param>
    /// <param name="scale">The size of each pixel, from 1 to 32.</param>
    public void SavePng(string path, int scale = 4)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(scale, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(scale, 32);

        // Width, height and eight bits a pixel; the zeros after them mean grey and not interlaced.
        byte[] header = new byte[13];
        BinaryPrimitives.WriteInt32BigEndian(header, Width * scale);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), Height * scale);
        header[8] = 8;

        File.WriteAllBytes(path, [0x89, .. "PNG\r\n\u001A\n"u8, .. Chunk("IHDR"u8, header), .. Chunk("IDAT"u8, CompressRows(scale)), .. Chunk("IEND"u8, [])]);
    }

    private byte[] CompressRows(int scale)
    {
        using var rows = new MemoryStream();
        using (var zlib = new ZLibStream(rows, CompressionLevel.Optimal))
        {
            // A row's first byte stays 0: no filter.
            byte[] row = new byte[1 + (Width * scale)];
            for (int y = 0; y < Height * scale; y++)
            {
                for (int x = 0; x < Width; x++)
                {
                    row.AsSpan(1 + (x * scale), scale).Fill(IsLit(x, y / scale) ? byte.MaxValue : byte.MinValue);
                }

                zlib.Write(row);
            }
        }

        return rows.ToArray();
    }

    private static byte[] Chunk(ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] chunk = [0, 0, 0, 0, .. type, .. data, 0, 0, 0, 0];
        uint crc = uint.MaxValue;
        foreach (byte value in chunk.AsSpan(4..^4))
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), ~crc);
        return chunk;
    }
}
