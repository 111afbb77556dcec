using System;

namespace DeviceFramework.Drivers;

// The origin is the top left corner. What falls outside the panel is clipped, and nothing is sent until Show.
public sealed partial class Ssd1306
{
    /// <summary>The columns that a character takes, its gap included.</summary>
    public const int CharacterWidth = 6;

    /// <summary>The rows that a line of text takes.</summary>
    public const int CharacterHeight = 8;

    // Far enough off the panel for any scrolling, and near enough that no sum overflows and no line takes long.
    private const int MaxCoordinate = short.MaxValue;
    private const int MaxScale = 8;

    /// <summary>Makes the whole picture dark.</summary>
    public void Clear()
    {
        Array.Clear(_picture, 0, _picture.Length);
        for (int page = 0; page < _endDrawn.Length; page++)
        {
            MarkDrawn(page, 0, Columns);
        }
    }

    /// <summary>Whether a pixel of the picture is lit; false outside the panel.</summary>
    public bool GetPixel(int x, int y) =>
        (uint)x < Columns && (uint)y < (uint)_height && (_picture[((y >> 3) * Columns) + x] & (1 << (y & 7))) != 0;

    /// <summary>Lights or darkens one pixel.</summary>
    public void SetPixel(int x, int y, bool lit = true)
    {
        if ((uint)x < Columns && (uint)y < (uint)_height)
        {
            Paint(y >> 3, x, x + 1, 1 << (y & 7), lit ? 0xFF : 0);
        }
    }

    /// <summary>Draws a line, both ends included.</summary>
    public void DrawLine(int x0, int y0, int x1, int y1, bool lit = true)
    {
        CheckCoordinate(x0, nameof(x0));
        CheckCoordinate(y0, nameof(y0));
        CheckCoordinate(x1, nameof(x1));
        CheckCoordinate(y1, nameof(y1));
        int stepX = x0 < x1 ? 1 : -1;
        int stepY = y0 < y1 ? 1 : -1;
        int across = (x1 - x0) * stepX;
        int down = (y1 - y0) * stepY;
        if (across == 0 || down == 0)
        {
            Fill(x0 < x1 ? x0 : x1, y0 < y1 ? y0 : y1, across + 1, down + 1, lit);
            return;
        }

        // Bresenham's algorithm.
        int error = across - down;
        SetPixel(x0, y0, lit);
        while (x0 != x1 || y0 != y1)
        {
            int twice = 2 * error;
            if (twice >= -down)
            {
                error -= down;
                x0 += stepX;
            }

            if (twice <= across)
            {
                error += across;
                y0 += stepY;
            }

            SetPixel(x0, y0, lit);
        }
    }

    /// <summary>Draws the outline of a rectangle.</summary>
    public void DrawRectangle(int x, int y, int width, int height, bool lit = true)
    {
        CheckRectangle(x, y, width, height);
        if (width > 0 && height > 0)
        {
            Fill(x, y, width, 1, lit);
            Fill(x, y + height - 1, width, 1, lit);
            Fill(x, y, 1, height, lit);
            Fill(x + width - 1, y, 1, height, lit);
        }
    }

    /// <summary>Fills a rectangle.</summary>
    public void FillRectangle(int x, int y, int width, int height, bool lit = true)
    {
        CheckRectangle(x, y, width, height);
        Fill(x, y, width, height, lit);
    }

    /// <summary>Draws an image, dark pixels included. Each row starts a new byte and has its leftmost pixel in bit 7, as in a PBM file.</summary>
    public void DrawBitmap(int x, int y, int width, int height, byte[] rows)
    {
        CheckRectangle(x, y, width, height);
        int stride = (width + 7) >> 3;
        if ((rows ?? throw new ArgumentNullException(nameof(rows))).Length < stride * height)
        {
            throw new ArgumentOutOfRangeException(nameof(rows), $"SSD1306: a bitmap of {width} by {height} takes {stride * height} bytes, not {rows.Length}.");
        }

        for (int row = y < 0 ? -y : 0; row < height && y + row < _height; row++)
        {
            for (int column = x < 0 ? -x : 0; column < width && x + column < Columns; column++)
            {
                SetPixel(x + column, y + row, (rows[(row * stride) + (column >> 3)] & (0x80 >> (column & 7))) != 0);
            }
        }
    }

    /// <summary>Draws text with its background, so that a new value covers the old one.</summary>
    /// <param name="x">The left edge.</param>
    /// <param name="y">The top edge.</param>
    /// <param name="text">ASCII, ° and µ; any other character is drawn as a box. A line feed starts a new line.</param>
    /// <param name="scale">How many times to enlarge it, from 1 to 8.</param>
    /// <param name="lit">False for dark text on a lit background.</param>
    public void DrawText(int x, int y, string text, int scale = 1, bool lit = true)
    {
        CheckCoordinate(x, nameof(x));
        CheckCoordinate(y, nameof(y));
        CheckRange(scale, 1, MaxScale, nameof(scale));
        int left = x;
        int length = (text ?? throw new ArgumentNullException(nameof(text))).Length;
        for (int i = 0; i < length && y < _height; i++)
        {
            char character = text[i];
            if (character == '\n')
            {
                x = left;
                y += CharacterHeight * scale;
            }
            else if (character != '\r' && x < Columns)
            {
                int glyph = Font.OffsetOf(character);
                for (int column = 0; column < CharacterWidth; column++, x += scale)
                {
                    int bits = column < Font.GlyphColumns ? Font.Glyphs[glyph + column] : 0;
                    DrawColumn(x, y, lit ? bits : ~bits & 0xFF, scale);
                }
            }
        }
    }

    private void DrawColumn(int x, int y, int bits, int scale)
    {
        if (scale > 1)
        {
            for (int row = 0; row < CharacterHeight; row++)
            {
                Fill(x, y + (row * scale), scale, scale, ((bits >> row) & 1) != 0);
            }
        }
        else if ((uint)x < Columns)
        {
            // Whole bytes: the column lies in one page, or across two.
            int shift = y & 7;
            Paint(y >> 3, x, x + 1, 0xFF << shift, bits << shift);
            if (shift != 0)
            {
                Paint((y >> 3) + 1, x, x + 1, 0xFF >> (8 - shift), bits >> (8 - shift));
            }
        }
    }

    private void Fill(int x, int y, int width, int height, bool lit)
    {
        int left = x < 0 ? 0 : x;
        int right = x + width > Columns ? Columns : x + width;
        int bottom = y + height > _height ? _height : y + height;
        for (int top = y < 0 ? 0 : y; top < bottom && left < right; top = (top | 7) + 1)
        {
            int rowsInPage = bottom - (top & ~7);
            int mask = (0xFF << (top & 7)) & (rowsInPage < RowsPerPage ? (1 << rowsInPage) - 1 : 0xFF);
            Paint(top >> 3, left, right, mask, lit ? 0xFF : 0);
        }
    }

    private void Paint(int page, int left, int right, int mask, int bits)
    {
        if ((uint)page >= (uint)_endDrawn.Length)
        {
            return;
        }

        byte[] picture = _picture;
        int keep = ~mask;
        bits &= mask;
        for (int at = (page * Columns) + left, end = at + right - left; at < end; at++)
        {
            picture[at] = (byte)((keep & picture[at]) | bits);
        }

        MarkDrawn(page, left, right);
    }

    private void MarkDrawn(int page, int left, int right)
    {
        if (_endDrawn[page] == 0 || left < _firstDrawn[page])
        {
            _firstDrawn[page] = (byte)left;
        }

        if (right > _endDrawn[page])
        {
            _endDrawn[page] = (byte)right;
        }
    }

    private static void CheckRectangle(int x, int y, int width, int height)
    {
        CheckCoordinate(x, nameof(x));
        CheckCoordinate(y, nameof(y));
        CheckRange(width, 0, MaxCoordinate, nameof(width));
        CheckRange(height, 0, MaxCoordinate, nameof(height));
    }

    private static void CheckCoordinate(int value, string name) => CheckRange(value, -MaxCoordinate, MaxCoordinate, name);

    private static void CheckRange(int value, int min, int max, string name)
    {
        if (value < min || value > max)
        {
            throw new ArgumentOutOfRangeException(name, $"SSD1306: {name} must be {min} to {max}, not {value}.");
        }
    }
}
