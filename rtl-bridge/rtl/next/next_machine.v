// The project's own ZX Spectrum Next: the part of it that the CPU's bus can see, round z80n_cpu.
//
// Its ports, and the cpu_* and z80_* wires that the testbench watches, have the names and meanings
// of those of the real core's `zxnext` entity. o_ZXC_PARTS tells the testbench what it has.
module next_machine (
    input  wire        i_CLK_28,
    input  wire        i_CLK_7,
    input  wire        i_CLK_CPU,
    input  wire        i_RESET,
    output wire [ 1:0] o_CPU_SPEED,
    output wire        o_CPU_CONTEND,
    output wire        o_CPU_CLK_LSB,
    output wire        o_RESET_SOFT,
    output wire        o_RESET_HARD,
    output wire        o_RESET_PERIPHERAL,
    output wire [ 2:0] o_VIDEO_MODE,
    output wire        o_AUDIO_EAR,
    output wire        o_AUDIO_MIC,
    output wire [12:0] o_AUDIO_L,
    output wire [12:0] o_AUDIO_R,
    output wire [ 8:0] o_RGB,
    output wire        o_RGB_HS_n,
    output wire        o_RGB_VS_n,
    output wire        o_RGB_CS_n,
    output wire        o_RGB_BK_n,
    output wire        o_SPI_SS_FLASH_n,
    output wire        o_SPI_SS_SD1_n,
    output wire        o_SPI_SS_SD0_n,
    output wire        o_SPI_SCK,
    output wire        o_SPI_MOSI,
    input  wire        i_SPI_SD_MISO,
    input  wire        i_SPI_FLASH_MISO,
    output wire [20:0] o_RAM_A_ADDR,
    output wire        o_RAM_A_REQ,
    output wire        o_RAM_A_RD_n,
    input  wire [ 7:0] i_RAM_A_DI,
    output wire [ 7:0] o_RAM_A_DO,
    output wire [63:0] o_ZXC_PARTS
);
  `include "next_defs.vh"

  // Bit numbers of zxc_next_part, in <zxcosim/next_pins.h>.
  localparam CPU = 0, PORTS = 1, NEXTREG = 2, PAGING = 3, RASTER = 6, CONTENTION = 7, SPEED = 9, DMA = 10, CTC = 11,
             IM2 = 12, COPPER = 14, SPI = 16, SYNC = 22, ULA = 23, PALETTE = 24, BEEPER = 30, DAC = 32;
  assign o_ZXC_PARTS = 64'd1 << CPU | 64'd1 << PORTS | 64'd1 << NEXTREG | 64'd1 << PAGING | 64'd1 << RASTER |
                   64'd1 << CONTENTION | 64'd1 << SPEED | 64'd1 << DMA | 64'd1 << CTC | 64'd1 << IM2 |
                   64'd1 << COPPER | 64'd1 << SYNC | 64'd1 << ULA | 64'd1 << PALETTE | 64'd1 << BEEPER | 64'd1 << DAC |
                   64'd1 << SPI;

  wire clk28 = i_CLK_28, clk7 = i_CLK_7, clk_cpu = i_CLK_CPU, reset = i_RESET;

  // ---- The bus, which the CPU or the DMA drives

  wire [15:0] cpu_a, z80_a, dma_a;
  wire [7:0] cpu_di, cpu_do, z80_do, dma_do, nextreg_num, nextreg_value;
  wire cpu_m1_n, cpu_mreq_n, cpu_iorq_n, cpu_rd_n, cpu_wr_n;
  wire z80_mreq_n, z80_iorq_n, z80_rd_n, z80_wr_n, dma_mreq_n, dma_iorq_n, dma_rd_n, dma_wr_n;
  wire z80_busak_n, z80_wait_n, z80_int_n, z80_busrq_n, nextreg_we;
  wire z80_nmi_n = 1;
  // verilator lint_off UNUSEDSIGNAL
  wire cpu_rfsh_n, cpu_halt_n, z80_d_oe;  // (Only the testbench needs the first two, and nothing the third.)
  // verilator lint_on UNUSEDSIGNAL

  z80n_cpu cpu (
      .clk(clk_cpu), .reset_n(!reset), .wait_n(z80_wait_n), .int_n(z80_int_n), .nmi_n(z80_nmi_n),
      .busrq_n(z80_busrq_n), .d_in(cpu_di), .a(z80_a), .d_out(z80_do), .d_oe(z80_d_oe), .m1_n(cpu_m1_n),
      .mreq_n(z80_mreq_n), .iorq_n(z80_iorq_n), .rd_n(z80_rd_n), .wr_n(z80_wr_n), .rfsh_n(cpu_rfsh_n),
      .halt_n(cpu_halt_n), .busak_n(z80_busak_n), .*
  );

  wire dma_has_bus = !z80_busak_n;
  assign {cpu_a, cpu_do} = dma_has_bus ? {dma_a, dma_do} : {z80_a, z80_do};
  assign {cpu_mreq_n, cpu_iorq_n, cpu_rd_n, cpu_wr_n} =
      dma_has_bus ? {dma_mreq_n, dma_iorq_n, dma_rd_n, dma_wr_n} : {z80_mreq_n, z80_iorq_n, z80_rd_n, z80_wr_n};

  wire [17:0] port;
  wire [17:0] port_write = !cpu_iorq_n && !cpu_wr_n ? port : 18'd0;

  // ---- NextREGs and port decoding

  wire nr_write, copper_move;
  wire [7:0] nr_number, nr_value, nr_selected, copper_value;
  wire [6:0] copper_number;
  wire [7:0] nr_registers, nr_ports, nr_paging, nr_memory, nr_raster, nr_clock, nr_copper, nr_ctc, nr_interrupts;
  wire [2:0] timing, timing_in_effect, machine_type;
  wire config_mode, boot_rom, hz60, hz60_in_effect, frame_start, paging_locked;
  wire contention_off, contention_off_in_effect, expansion_bus_on, dacs_on, timex_readable, beeper_exclusive;
  wire ulaplus_shows_palette, ulaplus_busy, flash_allowed;

  next_registers registers (
      .select_write(port_write[PORT_NEXTREG_SELECT]), .data_write(port_write[PORT_NEXTREG_DATA]), .data(cpu_do),
      .colour_write(port_write[PORT_ULAPLUS] && cpu_a[14] && ulaplus_shows_palette),
      .nr_read(nr_registers), .soft_reset(o_RESET_SOFT), .hard_reset(o_RESET_HARD),
      .peripheral_reset(o_RESET_PERIPHERAL), .video_mode(o_VIDEO_MODE), .*
  );

  next_ports ports (.address(cpu_a), .nr_read(nr_ports), .*);

  // ---- The ULA's ports $FE and $FF. Bit 6 of $FF is also in NextREG $22 and, inverted, in $C4.

  reg [4:0] port_fe;
  wire shadow_screen;
  reg [7:0] port_ff;
  wire frame_interrupt_off = port_ff[6];

  always @(posedge clk28) begin
    if (nr_write && nr_number == 8'h69) port_ff[5:0] <= nr_value[5:0];
    if (nr_write && nr_number == 8'h22) port_ff[6] <= nr_value[2];
    if (nr_write && nr_number == 8'hC4) port_ff[6] <= !nr_value[0];
    if (port_write[PORT_TIMEX]) port_ff <= cpu_do;
    if (port_write[PORT_ULA]) port_fe <= cpu_do[4:0];
    if (reset) {port_fe, port_ff} <= 0;
  end

  // ---- Memory

  wire [7:0] page, memory_data, screen_data, layer2_control;
  wire [14:0] screen_address;
  wire [1:0] rom;
  wire wait_for_data;

  next_paging paging (
      .port_write(port_write[PORT_EFF7:PORT_7FFD]), .data(cpu_do), .slot(cpu_a[15:13]), .nr_read(nr_paging),
      .locked(paging_locked), .*
  );

  next_memory memory (
      .address(cpu_a), .data(cpu_do), .reading(!cpu_mreq_n && !cpu_rd_n), .writing(!cpu_mreq_n && !cpu_wr_n),
      .mreq_n(cpu_mreq_n), .speed(o_CPU_SPEED), .mmu_page(page), .layer2_write(port_write[PORT_LAYER2]), .sram_data(i_RAM_A_DI),
      .nr_read(nr_memory), .read_data(memory_data), .sram_address(o_RAM_A_ADDR), .sram_request(o_RAM_A_REQ), .*
  );

  assign {o_RAM_A_RD_n, o_RAM_A_DO} = {cpu_rd_n, cpu_do};

  // ---- The raster, and what it does to the CPU's clock

  wire [8:0] hc, vc, column, row, line;
  wire frame_interrupt, line_interrupt, line_interrupt_on, pull_wait;

  next_raster raster (.nr_read(nr_raster), .*);

  next_clock clock (
      .mreq_n(cpu_mreq_n), .iorq_n(cpu_iorq_n), .m1_n(cpu_m1_n), .nr_value(nr_value[1:0]), .nr_read(nr_clock),
      .contended_port(port[PORT_ULA] || port[PORT_ULAPLUS] || (port[PORT_7FFD] && timing_in_effect == MACHINE_128K)),
      .beside_paper(column[8]), .column(column[3:0]), .speed(o_CPU_SPEED), .hold_clock(o_CPU_CONTEND), .*
  );

  assign o_CPU_CLK_LSB = column[0];

  // A read of the ULA+ palette waits for the first tick in which its RAM is free.
  wire palette_read = port[PORT_ULAPLUS] && cpu_a[14] && ulaplus_shows_palette && !cpu_iorq_n && !cpu_rd_n;
  reg was_palette_read;
  always @(posedge clk28) was_palette_read <= palette_read && (was_palette_read || !ulaplus_busy);

  assign z80_wait_n = !wait_for_data && !pull_wait && !(palette_read && !was_palette_read);

  // ---- Devices

  wire [7:0] ctc_data, dma_data, vector;
  wire [3:0] ctc_zero, ctc_interrupt_on;
  wire dma_must_yield;

  next_copper copper (.nr_read(nr_copper), .move(copper_move), .number(copper_number), .value(copper_value), .*);

  next_ctc ctc (
      .port_write(port_write[PORT_CTC]), .channel(cpu_a[10:8]), .data(cpu_do), .nr_value(nr_value[3:0]),
      .nr_read(nr_ctc), .read_data(ctc_data), .zero(ctc_zero), .interrupt_on(ctc_interrupt_on), .*
  );

  next_interrupts interrupts (
      .m1_n(cpu_m1_n), .mreq_n(cpu_mreq_n), .iorq_n(cpu_iorq_n), .fetched_data(cpu_di), .nr_read(nr_interrupts),
      .int_n(z80_int_n), .*
  );

  wire [7:0] spi_selects_n, spi_data;
  wire spi_holds_dma;

  next_spi spi (
      .select_write(port_write[PORT_SPI_SELECT]), .data_write(port_write[PORT_SPI_DATA]),
      .data_read(port[PORT_SPI_DATA] && !cpu_iorq_n && !cpu_rd_n), .data(cpu_do), .card_miso(i_SPI_SD_MISO),
      .flash_miso(i_SPI_FLASH_MISO), .selects_n(spi_selects_n), .received(spi_data), .sck(o_SPI_SCK), .mosi(o_SPI_MOSI),
      .holds_dma(spi_holds_dma), .*
  );

  assign {o_SPI_SS_FLASH_n, o_SPI_SS_SD1_n, o_SPI_SS_SD0_n} = {spi_selects_n[7], spi_selects_n[1:0]};

  // The DMA cannot reach its own port.
  wire dma_selected = port[PORT_DMA] && !dma_has_bus && !cpu_iorq_n && cpu_m1_n;

  next_dma dma (
      .speed(o_CPU_SPEED), .port_write(dma_selected && !cpu_wr_n), .port_read(dma_selected && !cpu_rd_n),
      .z80_port(!cpu_a[6]), .cpu_data(z80_do),
      .bus_data(cpu_di), .busak_n(z80_busak_n), .wait_n(z80_wait_n && !spi_holds_dma), .must_yield(dma_must_yield),
      .read_data(dma_data), .busrq_n(z80_busrq_n), .address(dma_a), .data(dma_do), .mreq_n(dma_mreq_n),
      .iorq_n(dma_iorq_n), .rd_n(dma_rd_n), .wr_n(dma_wr_n), .*
  );

  assign {o_AUDIO_EAR, o_AUDIO_MIC} = port_fe[4:3];

  next_sound sound (
      .ear(port_fe[4]), .mic(port_fe[3]), .dac_write(port_write[PORT_DAC_D:PORT_DAC_A]), .data(cpu_do),
      .left(o_AUDIO_L), .right(o_AUDIO_R), .*
  );

  wire [7:0] nr_video, ulaplus_data;

  next_video video (
      .pentagon(timing_in_effect == MACHINE_PENTAGON), .border(port_fe[2:0]), .timex(port_ff[5:0]), .nr_read(nr_video),
      .select_write(port_write[PORT_ULAPLUS] && !cpu_a[14]), .data_write(port_write[PORT_ULAPLUS] && cpu_a[14]),
      .data(cpu_do), .rgb(o_RGB), .hsync_n(o_RGB_HS_n), .vsync_n(o_RGB_VS_n), .csync_n(o_RGB_CS_n),
      .blank_n(o_RGB_BK_n), .*
  );

  // ---- What a read returns. Ports are sampled on the falling edge of the CPU's clock.

  reg [7:0] nr_data, port_data, ulaplus_read;

  always @(posedge clk28) if (!ulaplus_busy) ulaplus_read <= ulaplus_data;

  always @(posedge clk28)
    nr_data <= nr_registers | nr_ports | nr_paging | nr_memory | nr_raster | nr_clock | nr_copper | nr_ctc |
               nr_interrupts | nr_video | (nr_selected == 8'h69 ? {2'd0, port_ff[5:0]} : 8'd0) |
               (nr_selected == 8'h2C || nr_selected == 8'h2E ? 8'h80 : 8'd0);  // a silent I2S input

  always @(negedge clk_cpu)
    if (port[PORT_NEXTREG_SELECT]) port_data <= nr_selected;
    else if (port[PORT_NEXTREG_DATA]) port_data <= nr_data;
    else if (port[PORT_LAYER2]) port_data <= layer2_control;
    else if (port[PORT_SPI_SELECT]) port_data <= spi_selects_n;
    else if (port[PORT_CTC]) port_data <= ctc_data;
    else if (port[PORT_TIMEX] && timex_readable) port_data <= port_ff;
    else port_data <= 8'hFF;

  wire [7:0] io_data = dma_selected ? dma_data : port[PORT_SPI_DATA] ? spi_data :
                       port[PORT_ULAPLUS] && cpu_a[14] ? ulaplus_read : port_data;
  assign cpu_di = !cpu_mreq_n ? memory_data : cpu_iorq_n ? 8'hFF : !cpu_m1_n ? vector : io_data;
endmodule
