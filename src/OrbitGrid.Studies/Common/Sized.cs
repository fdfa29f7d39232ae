using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Common;

/// <summary>A shared value, with the memory that the cache should count for it.</summary>
internal sealed record Sized<TValue>(TValue Value, long Bytes) : ISized;
