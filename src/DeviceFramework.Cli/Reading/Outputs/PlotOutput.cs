using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using DeviceFramework.Cli.Boards;
using ScottPlot;
using SkiaSharp;

namespace DeviceFramework.Cli;

/// <summary>Draws every number against time, with a panel for each kind of value.</summary>
internal sealed partial class PlotOutput : IOutput
{
    private const int Width = 960;
    private const int PanelHeight = 220;
    private const int TitleHeight = 30;
    private const int AxisLabelHeight = 25;
    private const int MostMarkers = 100;

    // Without fontconfig, Skia takes whichever font it finds first, and whichever weight of a family.
    private const string LinuxFont = "DejaVu Sans";
    private const string LinuxFontFile = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";

    private static readonly Lazy<bool> HasFont = new(ChooseFont);

    private readonly OrderedDictionary<string, Series> _series = [];
    private readonly string _path;
    private readonly string _title;
    private readonly bool _isSvg;
    private long _count;
    private bool _hasTime;

    public PlotOutput(string path, string title)
    {
        (_path, _title) = (path, title);
        _isSvg = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".svg" => true,
            ".png" => false,
            _ => throw new UsageException($"--plot takes a file whose name ends in .svg or .png, not '{path}'."),
        };
    }

    /// <summary>Loads Skia, and says whether it has a font.</summary>
    public static bool Prepare()
    {
        try
        {
            return HasFont.Value;
        }
        catch (Exception failure) when (failure is TypeInitializationException or DllNotFoundException)
        {
            throw new NotSupportedException($"--plot needs Skia's native library, which does not load on this system ({RuntimeInformation.RuntimeIdentifier}). Use --format csv and plot that.", failure);
        }
    }

    public void Write(Row row)
    {
        _count++;
        _hasTime = row.Seconds != null;
        foreach (Field field in row.Fields)
        {
            if (field.Value is double number)
            {
                _series.TryAdd(field.Key, new Series());
                _series[field.Key].Add(row.Seconds ?? _count, number);
            }
        }
    }

    /// <returns>False if there was no number to draw, which leaves the file as it was.</returns>
    public bool Save()
    {
        string[][] panels = [.. _series.Keys.GroupBy(key => AxisOrSize().Replace(key, "")).Select(keys => keys.ToArray())];
        if (panels.Length == 0)
        {
            return false;
        }

        int height = TitleHeight + (panels.Length * PanelHeight) + AxisLabelHeight;
        using var image = new MemoryStream();
        if (_isSvg)
        {
            using SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(Width, height), image);
            Draw(canvas, panels);
        }
        else
        {
            using var surface = SKSurface.Create(new SKImageInfo(Width, height));
            Draw(surface.Canvas, panels);
            using SKImage snapshot = surface.Snapshot();
            using SKData png = snapshot.Encode();
            png.SaveTo(image);
        }

        WholeFile.Write(_path, image.ToArray());
        return true;
    }

    private static bool ChooseFont()
    {
        if (File.Exists(LinuxFontFile))
        {
            Fonts.AddFontFile(LinuxFont, LinuxFontFile);
            Fonts.AddFontFile(LinuxFont, LinuxFontFile, bold: true);
        }

        if (SKFontManager.Default.FontFamilies.Contains(LinuxFont))
        {
            Fonts.Default = LinuxFont;
        }

        return SKFontManager.Default.FontFamilyCount > 0;
    }

    private void Draw(SKCanvas canvas, string[][] panels)
    {
        canvas.Clear(SKColors.White);
        double[] xs = [.. _series.Values.SelectMany(series => series.Points).Select(point => point.X)];
        double margin = xs.Max() > xs.Min() ? (xs.Max() - xs.Min()) / 50 : 1;
        int top = 0;
        foreach (string[] keys in panels)
        {
            int above = keys == panels[0] ? TitleHeight : 0, below = keys == panels[^1] ? AxisLabelHeight : 0;
            using Plot plot = Panel(keys);
            plot.Title(above > 0 ? _title : "");
            plot.XLabel(below == 0 ? "" : _hasTime ? "seconds" : "reading");
            plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { IntegerTicksOnly = !_hasTime };
            plot.Axes.SetLimitsX(xs.Min() - margin, xs.Max() + margin);
            plot.Layout.Fixed(new PixelPadding(left: 100, right: 20, bottom: 30 + below, top: 10 + above));
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.Render(canvas, new PixelRect(left: 0, right: Width, bottom: top + above + PanelHeight + below, top: top));
            top += above + PanelHeight + below;
        }
    }

    private Plot Panel(string[] keys)
    {
        var plot = new Plot();
        foreach (string key in keys)
        {
            Coordinates[] points = [.. _series[key].Points.Select(point => new Coordinates(point.X, point.Y))];
            ScottPlot.Plottables.Scatter line = plot.Add.Scatter(points);
            line.LineWidth = 1.5f;
            line.MarkerSize = points.Length <= MostMarkers ? 5 : 0;
            line.LegendText = keys.Length > 1 ? key : "";
        }

        plot.YLabel(keys is [var only] ? only : "", size: 13);
        plot.Legend.SymbolHeight = 18;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = Colors.LightGray;
        plot.Legend.Alignment = Alignment.UpperRight;
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.Axes.Margins(0, 0, bottom: 0.15, top: keys.Length > 1 ? 0.7 : 0.15);
        return plot;
    }

    // What tells apart values of one kind: the X of accelerationXG, the 2_5 of pm2_5.
    [GeneratedRegex(@"[0-9_]|^[xyz]$|[WXYZ](?![a-z])")]
    private static partial Regex AxisOrSize();
}
