using System;

namespace DeviceFramework;

/// <summary>One watched pin of an <see cref="ExpanderEdges"/>, in its linked list.</summary>
internal sealed class ExpanderEdgePin(ExpanderPin pin, int number, int debounceMilliseconds, ExpanderEdgePin? next) : IEdgePin
{
    private readonly EdgeFilter _filter = new(pin.Read());

    public event Action? Rose;

    public event Action? Fell;

    public ExpanderEdgePin? Next => next;

    public long DueMilliseconds => _filter.DueMicroseconds / 1000;

    public bool Read() => pin.Read();

    public bool WaitFor(bool high, int timeoutMilliseconds) => pin.WaitFor(high, timeoutMilliseconds);

    public void See(int levels, long nowMilliseconds)
    {
        long now = nowMilliseconds * 1000;
        _filter.See((levels & (1 << number)) != 0, now, debounceMilliseconds);
        if (_filter.TakeEdge(now))
        {
            (_filter.IsHigh ? Rose : Fell)?.Invoke();
        }
    }

    public override string ToString() => pin.ToString();
}
