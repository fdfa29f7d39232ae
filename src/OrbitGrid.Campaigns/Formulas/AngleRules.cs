namespace OrbitGrid.Campaigns.Formulas;

/// <summary>Follows the angles through one formula as it is read.</summary>
/// <remarks>
/// A copy, a sum or a multiple of an angle is an angle, and keeps a period. Where a formula instead treats an angle as a
/// plain number, as in <c>node &gt; -0.5</c> or <c>abs(node)</c>, a stored 359 is far from zero although the direction
/// is next to it. Each such place leaves a test, so that the summary can warn if it happens in any run.
/// </remarks>
internal sealed class AngleRules
{
    // Beyond this fraction of a turn, the short way round is less than a third as long.
    private const double LongWay = 0.75;

    private readonly List<Term> _longWayTests = [];

    /// <summary>True in a run in which the formula measures an angle the long way round. Null if it never can.</summary>
    public Term? LongWayTest => _longWayTests.Count == 0 ? null : _longWayTests.Aggregate(Term.Or);

    /// <summary>The period of a value that is chosen from these terms. Null fits any period, as does a number within one turn.</summary>
    public double PeriodOfChoice(IReadOnlyList<Term> alternatives)
    {
        var period = alternatives.Max(term => term.Period);
        if (alternatives.All(term => AreEqual(period, term.Period) || term.IsNull || Math.Abs(term.ConstantValue) <= period))
            return period;
        foreach (var term in alternatives)
            AddLongWayTest(term, reference: null);
        return 0;
    }

    /// <summary>The period of a function of one argument; zero if the result is no angle.</summary>
    public double PeriodOf(string function, Term x)
    {
        switch (function)
        {
            case "degrees" or "radians":
                return Functions.OfOne[function](x.Period);
            case "round" or "floor" or "ceil" when double.IsInteger(x.Period):
                return x.Period;
            case "sin" or "cos" or "tan":
                return 0;
            default:
                AddLongWayTest(x, reference: null);
                return 0;
        }
    }

    /// <summary>The period of an operator or a function of two arguments; zero if the result is no angle.</summary>
    public double PeriodOf(string operation, Term a, Term b)
    {
        switch (operation)
        {
            case "atan2":
                return Math.Tau;
            case "+" or "-" when a.Period == 0 || b.Period == 0 || AreEqual(a.Period, b.Period):
                return Math.Max(a.Period, b.Period);
            case "*" when a.IsConstant || b.IsConstant:
                return Magnitude(a.IsConstant ? a.ConstantValue * b.Period : a.Period * b.ConstantValue);
            case "/" when b.IsConstant:
                return Magnitude(a.Period / b.ConstantValue);
            case "mod" when a.Period > 0 && b.ConstantValue > 0 && IsWhole(a.Period / b.ConstantValue):
                return b.ConstantValue;
            case "<" or "<=" or ">" or ">=" or "min" or "max":
                AddLongWayTest(a.Period > 0 ? a : b, reference: a.Period > 0 ? b : a);
                return 0;
            case "==" or "!=":
                return 0;
            default:
                AddLongWayTest(a, reference: null);
                AddLongWayTest(b, reference: null);
                return 0;
        }
    }

    private static bool AreEqual(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Abs(a);

    private static bool IsWhole(double ratio) => AreEqual(ratio, Math.Round(ratio));

    private static double Magnitude(double period) => double.IsFinite(period) ? Math.Abs(period) : 0;

    /// <param name="reference">What the angle is measured from; null for zero.</param>
    private void AddLongWayTest(Term angle, Term? reference)
    {
        // A comparison with half a turn is how a formula unwraps an angle by hand.
        if (angle.Period == 0 || AreEqual(angle.Period / 2, Math.Abs(reference?.ConstantValue ?? 0)))
            return;
        var start = angle.Start;
        var offset = reference is null ? angle : Term.Apply(start, "-", angle, reference);
        var distance = Term.Apply(start, "abs", offset);
        _longWayTests.Add(Term.Apply(start, ">", distance, Term.Constant(start, LongWay * angle.Period)));
    }
}
