using System.Text.Json;

namespace DeviceFramework.Captures;

/// <summary>The start of one of a decoder's annotations: <c>pid</c>, <c>tid</c>, <c>name</c> and <c>ts</c>.</summary>
internal readonly record struct TraceEvent(long Line, string Decoder, string Row, string Text, double Microseconds);

/// <summary>Streams the events of a Chrome trace, holding no more of it than one value.</summary>
internal sealed class TraceEventReader(Capture capture, Stream utf8)
{
    private readonly Queue<TraceEvent> _events = new();
    private byte[] _buffer = new byte[1 << 16];
    private int _count;
    private long _line = 1;
    private long _linesBeforeJson;
    private JsonReaderState _state = new(new JsonReaderOptions { MaxDepth = Capture.MaxNesting + 1, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
    private int _eventDepth = -1;
    private bool _hasEvents;
    private bool _isClosed;
    private string _property = "";
    private bool _isStart;
    private TraceEvent _event;

    public IEnumerable<TraceEvent> Read()
    {
        SkipPrompt();
        while (!_isClosed)
        {
            bool hasMore = Fill();
            CaptureException? failure = Parse(hasMore);
            while (_events.TryDequeue(out TraceEvent next))
            {
                yield return next;
            }

            if (failure != null)
            {
                throw failure;
            }
        }

        if (!_hasEvents)
        {
            throw capture.Error(0, "this JSON has no \"traceEvents\" list. Make the trace with sigrok-cli --protocol-decoder-jsontrace.");
        }

        RefuseSecondTrace();
    }

    private bool Fill()
    {
        if (_count == _buffer.Length)
        {
            if (_count >= Capture.MaxLineLength)
            {
                throw capture.Error(_line, $"a JSON value is longer than the limit of {Capture.MaxLineLength} bytes.");
            }

            Array.Resize(ref _buffer, _count * 2);
        }

        _count += utf8.ReadAtLeast(_buffer.AsSpan(_count), _buffer.Length - _count, throwOnEndOfStream: false);
        return _count == _buffer.Length;
    }

    private void Consume(int count)
    {
        _buffer.AsSpan(count, _count - count).CopyTo(_buffer);
        _count -= count;
    }

    private long LinesIn(int start, int end) => _buffer.AsSpan(start..end).Count((byte)'\n');

    // A prompt may itself start with a bracket: "[me@host ~]$".
    private void SkipPrompt()
    {
        Fill();
        ReadOnlySpan<byte> head = _buffer.AsSpan(0, _count);
        foreach (Range range in head.SplitAny("\r\n"u8))
        {
            if (head[range].Trim(" \t"u8) is [(byte)'{', ..] or [(byte)'['] or [(byte)'[', (byte)'{' or (byte)'[' or (byte)' ', ..])
            {
                _linesBeforeJson = LinesIn(0, range.Start.Value);
                _line += _linesBeforeJson;
                Consume(range.Start.Value);
                return;
            }
        }
    }

    private void RefuseSecondTrace()
    {
        do
        {
            if (_buffer.AsSpan(0, _count).IndexOf("{\""u8) is >= 0 and int start)
            {
                throw capture.Error(_line + LinesIn(0, start), "more JSON follows the end of the trace. Keep each trace in a file of its own.");
            }

            _line += LinesIn(0, _count);
            _count = 0;
            Fill();
        }
        while (_count > 0);
    }

    /// <returns>What stopped it, to be thrown after the events that came before.</returns>
    private CaptureException? Parse(bool hasMore)
    {
        var reader = new Utf8JsonReader(_buffer.AsSpan(0, _count), isFinalBlock: false, _state);
        int counted = 0;
        try
        {
            while (!_isClosed && reader.Read())
            {
                _line += LinesIn(counted, (int)reader.BytesConsumed);
                counted = (int)reader.BytesConsumed;
                Take(ref reader);
            }
        }
        catch (JsonException failure)
        {
            return capture.Error(_linesBeforeJson + failure.LineNumber + 1 ?? _line, $"not valid JSON. {failure.Message.Split(" LineNumber:")[0]}", failure);
        }
        catch (InvalidOperationException failure)
        {
            return capture.Error(_line, "a JSON string is not valid Unicode.", failure);
        }
        catch (CaptureException failure)
        {
            return failure;
        }

        _line += LinesIn(counted, (int)reader.BytesConsumed);
        _state = reader.CurrentState;
        Consume((int)reader.BytesConsumed);
        return hasMore || _isClosed ? null : capture.Error(_line, "the JSON trace is cut off: it ends before its closing bracket.");
    }

    private void Take(ref Utf8JsonReader reader)
    {
        int depth = reader.CurrentDepth;
        switch (reader.TokenType)
        {
            case JsonTokenType.StartArray or JsonTokenType.StartObject when depth >= Capture.MaxNesting:
                throw capture.Error(_line, $"the JSON is nested deeper than the limit of {Capture.MaxNesting}.");
            case JsonTokenType.StartArray when depth == 0 || (depth == 1 && _property == "TRACEEVENTS"):
                _eventDepth = depth + 1;
                _hasEvents = true;
                break;
            case JsonTokenType.EndArray or JsonTokenType.EndObject when depth == 0:
                _isClosed = true;
                break;
            case JsonTokenType.EndArray when depth == _eventDepth - 1:
                _eventDepth = -1;
                break;
            case JsonTokenType.StartObject when depth == _eventDepth:
                _event = new TraceEvent(_line, "", "", "", double.NaN);
                _isStart = false;
                break;
            case JsonTokenType.EndObject when depth == _eventDepth && _isStart:
                _events.Enqueue(_event);
                break;
            case JsonTokenType.PropertyName:
                _property = reader.GetString()!.ToUpperInvariant();
                break;
            case JsonTokenType.Number when depth == _eventDepth + 1 && _property == "TS" && reader.TryGetDouble(out double microseconds):
                _event = _event with { Microseconds = microseconds };
                break;
            case JsonTokenType.String when depth == _eventDepth + 1:
                TakeText(ref reader);
                break;
        }
    }

    private void TakeText(ref Utf8JsonReader reader)
    {
        switch (_property)
        {
            case "PH":
                _isStart = reader.ValueTextEquals("B"u8) || reader.ValueTextEquals("b"u8);
                break;
            case "PID":
                _event = _event with { Decoder = reader.GetString()! };
                break;
            case "TID":
                _event = _event with { Row = reader.GetString()! };
                break;
            case "NAME":
                _event = _event with { Text = reader.GetString()! };
                break;
        }
    }
}
