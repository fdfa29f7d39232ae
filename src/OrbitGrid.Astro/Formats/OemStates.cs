using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>A state of an OEM in metres, in its segment's own frame, with the line that holds it.</summary>
internal readonly record struct OemState(Epoch Time, GcrfState State, TextRecord Line);

/// <summary>Reads the states of an OEM, and warns of those that are damaged or out of order.</summary>
internal static class OemStates
{
    private const string TooShort = "this segment has fewer than two states";

    /// <summary>The segments that have at least two sound states, each with them in order of time.</summary>
    public static List<(CcsdsSegment Segment, List<OemState> States)> Read(List<CcsdsSegment> segments)
    {
        var read = DamagedRecords.Read(segments, "this state", (segment, line) =>
        {
            var (time, state) = OemFile.State(line);
            return new OemState(segment.Time(time, line), state, line);
        });
        List<(CcsdsSegment, List<OemState>)> usable = [];
        foreach (var (segment, states) in segments.Zip(segments.Zip(read, WithinSpan).Select(InOrder)))
        {
            if (states.Count < 2)
            {
                segment.Start.Warn($"{TooShort}, and is left out");
                continue;
            }

            var stop = segment.DeclaredTime("STOP_TIME");
            if ((segment.Time("USEABLE_STOP_TIME") ?? stop) - states[^1].Time > 1)
                states[^1].Line.Warn(
                    "the states end here, before their segment's STOP_TIME, so the file may be cut short");
            usable.Add((segment, states));
        }

        return usable is [] ? throw segments[0].Start.Error($"{TooShort}. Give a longer one") : usable;
    }

    /// <summary>A mistyped date at either end keeps the order, and would stretch the flight by days or years.</summary>
    private static List<OemState> WithinSpan(CcsdsSegment segment, List<OemState> states)
    {
        var start = segment.DeclaredTime("START_TIME");
        var stop = segment.DeclaredTime("STOP_TIME");
        var byIsOutside = states.ToLookup(
            state => start - state.Time > Epoch.SecondsPerDay || state.Time - stop > Epoch.SecondsPerDay);
        var areFew = DamagedRecords.AreFew(byIsOutside[true].Count(), states.Count);
        foreach (var state in byIsOutside[true])
        {
            state.Line.Warn("this state lies over a day outside its segment's START_TIME and STOP_TIME, "
                + (areFew ? "and is left out" : "and is used all the same. Check the dates"));
        }

        return areFew ? [.. byIsOutside[false]] : states;
    }

    /// <summary>Without the fewest states that keep the times from falling. Neighbours may share an epoch.</summary>
    private static List<OemState> InOrder(List<OemState> states)
    {
        var fall = Enumerable.Range(0, states.Count).Skip(1)
            .FirstOrDefault(index => states[index].Time < states[index - 1].Time);
        if (fall == 0)
            return states;
        var rising = SkippedRecords.LongestRising(states.ConvertAll(state => state.Time - states[0].Time));
        List<OemState> kept = [];
        foreach (var (index, state) in states.Index())
        {
            if (rising.Contains(index)
                || (kept is [.., var last] && last == states[index - 1] && last.Time == state.Time))
                kept.Add(state);
            else
                state.Line.Warn("the time of this state is out of order, so it is left out");
        }

        return DamagedRecords.AreFew(states.Count - kept.Count, states.Count)
            ? kept
            : throw states[fall].Line.Damaged("the times do not rise");
    }
}
