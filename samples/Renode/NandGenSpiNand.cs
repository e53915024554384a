// An SPI NAND chip for Renode, which compiles this file itself. The chip is NandGen's simulator, through its C library.
// Renode's compiler is too old for a file-scoped namespace.

#nullable enable

using System;
using System.Runtime.InteropServices;
using Antmicro.Renode.Core;
using Antmicro.Renode.Exceptions;
using Antmicro.Renode.Logging;

namespace Antmicro.Renode.Peripherals.SPI
{
    /// <summary>A strict SPI NAND chip on one lane. Its GPIO input 0 is CS#, unless the controller ends frames itself.</summary>
    public sealed class NandGenSpiNand : ISPIPeripheral, IGPIOReceiver, IDisposable
    {
        private const string Library = "nandgen_sim";

        private readonly IMachine _machine;
        private readonly IntPtr _chip;
        private ulong _passedNanoseconds;
        private bool _isSelected;
        private bool _hasSelectPin;

        /// <summary>Powers up an erased chip. The part and the options are those of <c>nandgen_sim_open</c>.</summary>
        public NandGenSpiNand(IMachine machine, string part, string options = "")
        {
            _machine = machine;
            _chip = nandgen_sim_open(part, options);
            if (_chip == IntPtr.Zero)
            {
                throw new ConstructionException(LastError);
            }
        }

        /// <summary>How many errors the firmware has made, for a test to check.</summary>
        public int Errors { get; private set; }

        private static string LastError => Marshal.PtrToStringUTF8(nandgen_sim_error()) ?? "";

        /// <inheritdoc/>
        public void OnGPIO(int number, bool value)
        {
            _hasSelectPin = true;
            Select(!value);
        }

        /// <inheritdoc/>
        public byte Transmit(byte data)
        {
            if (!_hasSelectPin)
            {
                Select(true);
            }

            // A chip that is not selected leaves the line to its pull-up.
            byte answer = 0xFF;
            if (_isSelected)
            {
                PassTime();
                Check(nandgen_sim_exchange(_chip, ref data, ref answer, (UIntPtr)1, lanes: 1));
            }

            return answer;
        }

        /// <inheritdoc/>
        public void FinishTransmission()
        {
            if (!_hasSelectPin)
            {
                Select(false);
            }
        }

        /// <summary>A reset of the machine does not reach the chip, so this only ends any open frame.</summary>
        public void Reset() => Select(false);

        /// <summary>Switches the chip's supply off and on.</summary>
        public void PowerCycle()
        {
            PassTime();
            _isSelected = false;
            Check(nandgen_sim_power_cycle(_chip));
        }

        /// <summary>Inverts one stored bit.</summary>
        public void FlipBit(int block, int page, int column, int bit) => Check(nandgen_sim_flip(_chip, block, page, column, bit));

        /// <summary>The first bytes of a page, in hex.</summary>
        public string Peek(int block, int page, ushort bytes = 16)
        {
            byte[] raw = new byte[bytes];
            return nandgen_sim_peek(_chip, block, page, raw, (UIntPtr)bytes) < 0 ? LastError : Convert.ToHexString(raw);
        }

        /// <inheritdoc/>
        public void Dispose() => nandgen_sim_close(_chip);

        private void Select(bool isSelected)
        {
            if (isSelected == _isSelected)
            {
                return;
            }

            PassTime();
            _isSelected = isSelected;
            Check(nandgen_sim_select(_chip, isSelected ? 1 : 0));
            while (Marshal.PtrToStringUTF8(nandgen_sim_next_finding(_chip)) is string finding)
            {
                bool isError = finding.StartsWith("error", StringComparison.Ordinal);
                Errors += isError ? 1 : 0;
                this.Log(isError ? LogLevel.Error : LogLevel.Warning, "{0}", finding);
            }
        }

        /// <summary>Gives the chip the time that the machine has run. The chip adds that of the bus's clocks itself.</summary>
        private void PassTime()
        {
            // The machine's clock otherwise moves only in steps of its quantum.
            if (_machine.SystemBus.TryGetCurrentCPU(out var cpu))
            {
                cpu.SyncTime();
            }

            ulong now = _machine.ElapsedVirtualTime.TimeElapsed.TotalNanoseconds;
            Check(nandgen_sim_delay(_chip, now > _passedNanoseconds ? now - _passedNanoseconds : 0));
            _passedNanoseconds = now;
        }

        private void Check(int result)
        {
            if (result < 0)
            {
                this.Log(LogLevel.Error, "{0}", LastError);
            }
        }

        [DllImport(Library)]
        private static extern IntPtr nandgen_sim_open(string part, string options);

        [DllImport(Library)]
        private static extern void nandgen_sim_close(IntPtr chip);

        [DllImport(Library)]
        private static extern IntPtr nandgen_sim_error();

        [DllImport(Library)]
        private static extern IntPtr nandgen_sim_next_finding(IntPtr chip);

        [DllImport(Library)]
        private static extern int nandgen_sim_select(IntPtr chip, int selected);

        [DllImport(Library)]
        private static extern int nandgen_sim_exchange(IntPtr chip, ref byte send, ref byte receive, UIntPtr bytes, int lanes);

        [DllImport(Library)]
        private static extern int nandgen_sim_delay(IntPtr chip, ulong nanoseconds);

        [DllImport(Library)]
        private static extern int nandgen_sim_power_cycle(IntPtr chip);

        [DllImport(Library)]
        private static extern int nandgen_sim_flip(IntPtr chip, int block, int page, int column, int bit);

        [DllImport(Library)]
        private static extern int nandgen_sim_peek(IntPtr chip, int block, int page, [Out] byte[] raw, UIntPtr bytes);
    }
}
