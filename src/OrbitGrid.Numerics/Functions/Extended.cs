using System.Runtime.CompilerServices;

namespace OrbitGrid.Numerics.Functions;

/// <summary>A number held as a sum of two doubles, so that a function rounds only once, at its end.</summary>
internal readonly record struct Extended(double Head, double Tail)
{
    public double Rounded => Head + Tail;

    /// <summary>Dekker's exact sum. The first term must be a multiple of the second's last place, as any larger one is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended Sum(double larger, double smaller)
    {
        var head = larger + smaller;
        return new(head, larger - head + smaller);
    }

    /// <summary>The exact product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Extended Product(double a, double b)
    {
        var head = a * b;
        return new(head, Math.FusedMultiplyAdd(a, b, -head));
    }

    /// <summary>The product with a constant that has a tail of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Extended Times(double head, double tail)
    {
        var product = Product(Head, head);
        return new(product.Head, product.Tail + Math.FusedMultiplyAdd(Head, tail, Tail * head));
    }
}
