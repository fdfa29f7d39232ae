using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>Reads one entry of <c>sweep:</c>: a list, or a range with a count or a step.</summary>
internal static class AxisReader
{
    public static Axis Read(Parameter parameter, Node node, ValueReader values)
    {
        var list = node is MapNode range
            ? ReadRange(parameter, range, values)
            : [.. node.AsList().Select(item => values.Read(parameter, item))];
        if (list.Count is 0 or > Limits.AxisValues)
            throw node.At.Error($"The sweep of {parameter.Name} needs from 1 to {Limits.AxisValues:N0} values, such as [10, 20].");
        if (list.CountBy(parameter.Format).FirstOrDefault(value => value.Value > 1).Key is { } repeated)
            throw node.At.Error(
                $"The sweep of {parameter.Name} holds {Quote.Of(repeated)} twice. Remove one; 'replicates' repeats a case.");
        return new Axis(parameter, list, node.At);
    }

    private static List<object?> ReadRange(Parameter parameter, MapNode range, ValueReader values)
    {
        range.Only("A range", "from", "to", "count", "step", "scale");
        var (first, last) = (End("from"), End("to"));
        var logarithmic = range["scale"]?.AsWord("scale", "linear", "log") == "log";
        if (parameter.IsNumber)
        {
            var (from, to) = (Convert.ToDouble(first), Convert.ToDouble(last));
            if (logarithmic && !(from * to > 0))
                throw range.At.Error("A log scale needs 'from' and 'to' on the same side of zero.");
            var numbers = logarithmic
                ? Offsets(range, Math.Log(to / from), true).Select(offset => Tidy(from * Math.Exp(offset), 0))
                : Offsets(range, to - from, false).Select(offset => Tidy(from + offset, Math.Max(Math.Abs(from), Math.Abs(to))));
            return [.. numbers.Select(number => range.At.Read(() => parameter.FromNumber(number)))];
        }

        // An epoch: anything to which seconds can be added.
        var add = parameter.Type.GetMethod("op_Addition", [parameter.Type, typeof(double)]);
        var subtract = parameter.Type.GetMethod("op_Subtraction", [parameter.Type, parameter.Type]);
        if (add is null || subtract is null || logarithmic)
            throw range.At.Error($"{parameter.Name} cannot be swept over this range. List its values, as in [a, b].");
        return [.. Offsets(range, (double)subtract.Invoke(null, [last, first])!, false)
            .Select(offset => add.Invoke(null, [first, offset]))];

        object End(string key) => values.Read(parameter, range.Required(key, "A range")) ?? throw range.At.Error($"'{key}' needs a value.");
    }

    private static IEnumerable<double> Offsets(MapNode range, double span, bool logarithmic)
    {
        if (range["count"] is null == range["step"] is null)
            throw range.At.Error("A range needs either 'count' or 'step', such as {from: 10, to: 60, count: 6}.");
        if (range["count"] is { } countNode)
        {
            var count = (int)countNode.AsWhole("count", span == 0 ? 1 : 2, Limits.AxisValues);
            return Enumerable.Range(0, count).Select(i => i == 0 ? 0 : span * i / (count - 1));
        }

        var stepNode = range["step"]!;
        var step = logarithmic ? Math.Log(stepNode.AsNumber("step")) : stepNode.AsNumber("step");
        var steps = Math.Floor(span / step + 1e-9);
        if (!(steps >= 0 && steps < Limits.AxisValues) || !double.IsFinite(step))
            throw stepNode.At.Error($"This {(logarithmic ? "factor" : "step")} does not lead from 'from' to 'to' within "
                + $"{Limits.AxisValues:N0} values. Check its sign and size.");
        return Enumerable.Range(0, (int)steps + 1).Select(i => i * step);
    }

    // 0.1 x 3 must be the 0.3 that a user will filter on, and -0.3 + 0.1 x 3 must be zero.
    private static double Tidy(double value, double scale) => Math.Abs(value) < 1e-14 * scale ? 0 : double.Parse(value.ToString("G14"));
}
