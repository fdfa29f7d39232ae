using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Studies.GeoFdi.Filter;

/// <summary>Three axes and the receiver clock, W, which is in metres so that it behaves as a fourth axis.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct Vec4<T>(T x, T y, T z, T w) where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public T X = x, Y = y, Z = z, W = w;

    public readonly Vec3<T> Space { [MethodImpl(Inline)] get => new(X, Y, Z); }

    [MethodImpl(Inline)] public readonly T Dot(in Vec4<T> b) => T.Fma(X, b.X, Y * b.Y) + T.Fma(Z, b.Z, W * b.W);

    /// <summary>Adds a k.</summary>
    [MethodImpl(Inline)]
    public void Add(in Vec4<T> a, T k)
    {
        X = T.Fma(a.X, k, X);
        Y = T.Fma(a.Y, k, Y);
        Z = T.Fma(a.Z, k, Z);
        W = T.Fma(a.W, k, W);
    }
}

/// <summary>A symmetric 4x4 matrix. Only one triangle exists, so rounding cannot make it asymmetric.</summary>
internal struct Sym4<T> where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public T XX, XY, XZ, XW, YY, YZ, YW, ZZ, ZW, WW;

    public readonly Vec4<T> Diagonal { [MethodImpl(Inline)] get => new(XX, YY, ZZ, WW); }

    /// <summary>Adds this matrix times h to the sum.</summary>
    [MethodImpl(Inline)]
    public readonly void AddProduct(in Vec4<T> h, ref Vec4<T> sum)
    {
        T x = h.X, y = h.Y, z = h.Z, w = h.W;
        sum.X = T.Fma(XX, x, T.Fma(XY, y, T.Fma(XZ, z, T.Fma(XW, w, sum.X))));
        sum.Y = T.Fma(XY, x, T.Fma(YY, y, T.Fma(YZ, z, T.Fma(YW, w, sum.Y))));
        sum.Z = T.Fma(XZ, x, T.Fma(YZ, y, T.Fma(ZZ, z, T.Fma(ZW, w, sum.Z))));
        sum.W = T.Fma(XW, x, T.Fma(YW, y, T.Fma(ZW, z, T.Fma(WW, w, sum.W))));
    }

    /// <summary>Adds k a a'.</summary>
    [MethodImpl(Inline)]
    public void AddOuter(in Vec4<T> a, in T k)
    {
        T x = a.X, y = a.Y, z = a.Z, w = a.W;
        T kx = k * x, ky = k * y, kz = k * z, kw = k * w;
        XX = T.Fma(kx, x, XX); XY = T.Fma(kx, y, XY); XZ = T.Fma(kx, z, XZ); XW = T.Fma(kx, w, XW);
        YY = T.Fma(ky, y, YY); YZ = T.Fma(ky, z, YZ); YW = T.Fma(ky, w, YW);
        ZZ = T.Fma(kz, z, ZZ); ZW = T.Fma(kz, w, ZW);
        WW = T.Fma(kw, w, WW);
    }

    /// <summary>Adds k (m + m').</summary>
    [MethodImpl(Inline)]
    public void AddWithTranspose(in Mat4<T> m, double k)
    {
        T once = k, twice = 2 * k;
        XX = T.Fma(m.X.X, twice, XX); YY = T.Fma(m.Y.Y, twice, YY); ZZ = T.Fma(m.Z.Z, twice, ZZ); WW = T.Fma(m.W.W, twice, WW);
        XY = T.Fma(m.X.Y + m.Y.X, once, XY); XZ = T.Fma(m.X.Z + m.Z.X, once, XZ); XW = T.Fma(m.X.W + m.W.X, once, XW);
        YZ = T.Fma(m.Y.Z + m.Z.Y, once, YZ); YW = T.Fma(m.Y.W + m.W.Y, once, YW); ZW = T.Fma(m.Z.W + m.W.Z, once, ZW);
    }

    /// <summary>Inverts a positive definite matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert()
    {
        // The inverse is the sum of u u' / (u' A u) over a basis made conjugate by Gram and Schmidt.
        Span<Vec4<T>> basis = [new(1.0, 0.0, 0.0, 0.0), new(0.0, 1.0, 0.0, 0.0), new(0.0, 0.0, 1.0, 0.0), new(0.0, 0.0, 0.0, 1.0)];
        Sym4<T> inverse = default;
        for (var i = 0; i < basis.Length; i++)
        {
            Vec4<T> image = default;
            AddProduct(basis[i], ref image);
            var perPivot = 1.0 / image.Dot(basis[i]);
            inverse.AddOuter(basis[i], perPivot);
            for (var j = i + 1; j < basis.Length; j++)
                basis[j].Add(basis[i], -image.Dot(basis[j]) * perPivot);
        }

        this = inverse;
    }

    [MethodImpl(Inline)]
    public readonly void Expand(out Mat4<T> m)
    {
        m.X.X = XX; m.X.Y = XY; m.X.Z = XZ; m.X.W = XW;
        m.Y.X = XY; m.Y.Y = YY; m.Y.Z = YZ; m.Y.W = YW;
        m.Z.X = XZ; m.Z.Y = YZ; m.Z.Z = ZZ; m.Z.W = ZW;
        m.W.X = XW; m.W.Y = YW; m.W.Z = ZW; m.W.W = WW;
    }
}

/// <summary>A 4x4 matrix, by rows.</summary>
internal struct Mat4<T> where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public Vec4<T> X, Y, Z, W;

    /// <summary>Adds this matrix times h to the sum.</summary>
    [MethodImpl(Inline)]
    public readonly void AddProduct(in Vec4<T> h, ref Vec4<T> sum)
    {
        sum.X += X.Dot(h);
        sum.Y += Y.Dot(h);
        sum.Z += Z.Dot(h);
        sum.W += W.Dot(h);
    }

    /// <summary>Adds the transpose of this matrix times h to the sum.</summary>
    [MethodImpl(Inline)]
    public readonly void AddTransposedProduct(in Vec4<T> h, ref Vec4<T> sum)
    {
        T x = h.X, y = h.Y, z = h.Z, w = h.W;
        sum.X = T.Fma(X.X, x, T.Fma(Y.X, y, T.Fma(Z.X, z, T.Fma(W.X, w, sum.X))));
        sum.Y = T.Fma(X.Y, x, T.Fma(Y.Y, y, T.Fma(Z.Y, z, T.Fma(W.Y, w, sum.Y))));
        sum.Z = T.Fma(X.Z, x, T.Fma(Y.Z, y, T.Fma(Z.Z, z, T.Fma(W.Z, w, sum.Z))));
        sum.W = T.Fma(X.W, x, T.Fma(Y.W, y, T.Fma(Z.W, z, T.Fma(W.W, w, sum.W))));
    }

    /// <summary>Adds k a b'.</summary>
    [MethodImpl(Inline)]
    public void AddOuter(in Vec4<T> a, in Vec4<T> b, in T k)
    {
        X.Add(b, k * a.X);
        Y.Add(b, k * a.Y);
        Z.Add(b, k * a.Z);
        W.Add(b, k * a.W);
    }

    /// <summary>Adds k m.</summary>
    [MethodImpl(Inline)]
    public void Add(in Mat4<T> m, double k)
    {
        T scale = k;
        X.Add(m.X, scale);
        Y.Add(m.Y, scale);
        Z.Add(m.Z, scale);
        W.Add(m.W, scale);
    }

    /// <summary>m s, for a symmetric s.</summary>
    [MethodImpl(Inline)]
    public static void Multiply(in Mat4<T> m, in Sym4<T> s, out Mat4<T> product)
    {
        product = default;
        s.AddProduct(m.X, ref product.X);
        s.AddProduct(m.Y, ref product.Y);
        s.AddProduct(m.Z, ref product.Z);
        s.AddProduct(m.W, ref product.W);
    }
}
