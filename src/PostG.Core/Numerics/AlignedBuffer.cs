using System.Runtime.CompilerServices;

namespace PostG.Numerics;

/// <summary>Pinned doubles that start on a cache line. Its pointers are good while the buffer is reachable and has not grown.</summary>
internal sealed unsafe class AlignedBuffer
{
    private double[] storage = [];
    private int start;

    public AlignedBuffer(int length = 0) => Reserve(length);

    public double* Pointer { get; private set; }

    public int Length { get; private set; } = -1;

    public Span<double> Span => storage.AsSpan(start, Length);

    public ref double this[int index] => ref Pointer[index];

    public T* As<T>()
        where T : unmanaged => (T*)Pointer;

    /// <summary>Makes room for at least this many doubles; growing loses the contents.</summary>
    public void Reserve(int length)
    {
        if (length <= Length)
            return;
        Length = Math.Max(length, Length + (Length / 2));
        storage = GC.AllocateArray<double>(Length + 8, pinned: true);
        double* first = (double*)Unsafe.AsPointer(ref storage[0]);
        start = (int)((-(long)first & 63) / sizeof(double));
        Pointer = first + start;
    }
}
