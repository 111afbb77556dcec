namespace DeviceFramework.Cli;

/// <summary>The points of one line on a plot, in bounded memory. Thinning keeps each stretch's extremes, so no spike is lost.</summary>
internal sealed class Series
{
    public const int MostPoints = 4096;

    private readonly List<(double X, double Y)> _open = [];
    private List<(double X, double Y)> _closed = [];
    private long _pointsInOpen;
    private long _pointsInStretch = 2;

    public IEnumerable<(double X, double Y)> Points => _closed.Concat(_open);

    public void Add(double x, double y)
    {
        _open.Add((x, y));
        if (_open.Count > 2)
        {
            (double, double)[] kept = Extremes([.. _open]);
            _open.Clear();
            _open.AddRange(kept);
        }

        if (++_pointsInOpen == _pointsInStretch)
        {
            _closed.AddRange(_open);
            _open.Clear();
            _pointsInOpen = 0;
        }

        if (_closed.Count == MostPoints)
        {
            _closed = [.. _closed.Chunk(4).SelectMany(Extremes)];
            _pointsInStretch *= 2;
        }
    }

    private static (double X, double Y)[] Extremes((double X, double Y)[] points) => [.. new[] { points.MinBy(point => point.Y), points.MaxBy(point => point.Y) }.Order()];
}
