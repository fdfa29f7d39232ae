using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Nodes in order of time, with the polynomial that joins them. Hermite's uses their velocities too.</summary>
internal sealed record TrajectorySegment(IReadOnlyList<Moment> Nodes, bool IsHermite = true, int Degree = 7)
{
    public const int MaxDegree = 31;

    // Over a shorter step, the slope between rounded positions is worse than the tabulated velocities.
    private const double ShortStepS = 1;

    private readonly double[] _times = [.. Nodes.Select(node => node.Time)];

    /// <summary>The span that may be used; nodes outside it only help to interpolate.</summary>
    public double Start { get; init; } = Nodes[0].Time;

    public double End { get; init; } = Nodes[^1].Time;

    /// <summary>
    /// The places of the nodes, in order, that no polynomial reaches across. Two nodes may share a time if both are among them.
    /// </summary>
    public int[] Breaks { get; init; } = [];

    /// <summary>For the steps whose nearest nodes would magnify a file's rounding, other nodes. Null if the nodes are exact.</summary>
    public IReadOnlyDictionary<int, Stencil>? Stencils { get; private init; }

    /// <summary>This segment for rounded nodes, once its breaks are set.</summary>
    public TrajectorySegment Steadied()
    {
        Dictionary<int, Stencil> stencils = [];
        for (var step = 0; step < _times.Length - 1; step++)
        {
            var (first, count, uses) = Nearest(step);
            if (count > 2 && !Stencil.IsSteady(_times, step, first, count, uses))
                stencils[step] = Stencil.Choose(_times, step, Stretch(step), count * uses, uses);
        }

        return this with { Stencils = stencils };
    }

    /// <summary>The first and last node of the smooth stretch that holds the step after this node.</summary>
    public (int First, int Last) Stretch(int step)
    {
        var found = Array.BinarySearch(Breaks, step);
        var next = found >= 0 ? found + 1 : ~found;
        return (next > 0 ? Breaks[next - 1] : 0, next < Breaks.Length ? Breaks[next] : _times.Length - 1);
    }

    /// <summary>By Newton's divided differences through the nearest nodes. At a repeated time, the later state holds.</summary>
    public GcrfState At(double time)
    {
        var found = Array.BinarySearch(_times, time);
        var after = found >= 0 ? found + 1 : ~found;
        if (after < _times.Length && _times[after] == time)
            after++;
        var step = Math.Max(0, Math.Min(after, _times.Length - 1) - 1);
        var (first, count, uses) = Nearest(step);
        var chosen = Stencils?.GetValueOrDefault(step);
        Span<int> nodes = stackalloc int[chosen?.Nodes.Length ?? count];
        for (var i = 0; i < nodes.Length; i++)
            nodes[i] = chosen?.Nodes[i] ?? first + i;
        var state = Polynomial(nodes, chosen?.Uses ?? uses, time, ofVelocity: false);
        return Stencils is not null && count > 1 && _times[step + 1] - _times[step] < ShortStepS
            ? state with { Velocity = Polynomial(nodes, 1, time, ofVelocity: true).Position }
            : state;
    }

    private (int First, int Count, int Uses) Nearest(int step)
    {
        var (low, high) = Stretch(step);

        // A stretch with too few nodes for its degree makes up for them with their velocities.
        var available = high - low + 1;
        var uses = IsHermite || (Breaks.Length > 0 && available <= Degree) ? 2 : 1;
        var count = Math.Min(available, Math.Max(2, (Degree + uses) / uses));
        return (Math.Clamp(step + 1 - count / 2, low, high + 1 - count), count, uses);
    }

    /// <summary>The value and the slope of the polynomial through the nodes' positions, or through their velocities.</summary>
    private GcrfState Polynomial(ReadOnlySpan<int> nodes, int uses, double time, bool ofVelocity)
    {
        Span<Vec3> c = stackalloc Vec3[uses * nodes.Length];
        Span<double> t = stackalloc double[c.Length];
        for (var i = 0; i < c.Length; i++)
        {
            var (at, state) = Nodes[nodes[i / uses]];
            (c[i], t[i]) = (ofVelocity ? state.Velocity : state.Position, at - time);
        }

        for (var level = 1; level < c.Length; level++)
        {
            for (var i = c.Length - 1; i >= level; i--)
                c[i] = t[i] == t[i - level] ? Nodes[nodes[i / uses]].State.Velocity : (c[i] - c[i - 1]) * (1 / (t[i] - t[i - level]));
        }

        Vec3 position = default, velocity = default;
        for (var i = c.Length - 1; i >= 0; i--)
            (position, velocity) = (c[i] - position * t[i], position - velocity * t[i]);
        return new(position, velocity);
    }
}

/// <summary>A flight in the GCRF, by seconds from an epoch. There may be gaps between its segments.</summary>
internal sealed record Trajectory(Epoch Epoch, TrajectorySegment[] Segments)
{
    public double Start { get; } = Segments.Min(segment => segment.Start);

    public double End { get; } = Segments.Max(segment => segment.End);

    /// <summary>The body from which its states are measured.</summary>
    public Centre Centre { get; init; }

    /// <summary>What the user should know about the file that it came from.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool Covers(double from, double to) => Array.Exists(Segments, segment => segment.Start <= from && to <= segment.End);

    /// <summary>From the segment that holds the time, or else the nearest.</summary>
    public GcrfState At(double time)
    {
        var nearest = Segments[0];
        foreach (var segment in Segments.AsSpan(1))
            nearest = Outside(segment) <= Outside(nearest) ? segment : nearest;
        return nearest.At(time);

        double Outside(TrajectorySegment segment) => Math.Max(0, Math.Max(segment.Start - time, time - segment.End));
    }
}
