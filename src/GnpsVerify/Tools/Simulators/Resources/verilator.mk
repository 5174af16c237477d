# Builds with Verilator's own compiler and flags. The runtime library is in the folder RUNTIME, and the precompiled header in
# HEADERS if that is set. They are made only if MAKE_RUNTIME or MAKE_HEADERS is set.
# One runtime serves a design with its own timing and tracing, and one without.
override VM_TIMING = 1
override VM_TRACE = 1
override VM_TRACE_VCD = 1
include Vtb.mk

GNPS_FLAGS = $(filter-out -MMD -MP -DVL_TIME_CONTEXT,$(CXXFLAGS) $(CPPFLAGS)) -DVL_TIME_CONTEXT -pipe
GNPS_INCLUDE = $(VERILATOR_ROOT)/include
GNPS_COMMON = verilated verilated_threads verilated_timing verilated_vcd_c
GNPS_RARE = $(filter-out $(GNPS_COMMON),$(VM_GLOBAL_FAST) $(VM_GLOBAL_SLOW))
GNPS_RUNTIME = $(addprefix $(RUNTIME)/,$(addsuffix .o,common $(GNPS_RARE)))
GNPS_OWN = $(patsubst %.cpp,%.o,$(wildcard gnps_main.cpp gnps_part*.cpp))

simulation: $(GNPS_RUNTIME) $(GNPS_OWN)
	$(LINK) $(LDFLAGS) $(GNPS_OWN) $(wildcard foreign*.o) $(GNPS_RUNTIME) $(LOADLIBES) $(LDLIBS) $(LIBS) $(STRIP_FLAG) -o $@

gnps_main.o: gnps_main.cpp
	$(CXX) $(GNPS_FLAGS) -O2 -c -o $@ $<

gnps_part%.o: gnps_part%.cpp $(if $(HEADERS),$(HEADERS)/headers.h.gch)
	$(CXX) $(GNPS_FLAGS) $(OPTIMISE) $(if $(HEADERS),-include $(HEADERS)/headers.h) -c -o $@ $<

ifdef MAKE_RUNTIME
# Most of the time goes into the headers, which one file reads only once.
$(RUNTIME)/common.o:
	printf '#include "%s.cpp"\n' $(GNPS_COMMON) > common.cpp
	$(CXX) $(GNPS_FLAGS) $(OPTIMISE_RUNTIME) -c -o $@ common.cpp

$(addprefix $(RUNTIME)/,$(addsuffix .o,$(GNPS_RARE))): $(RUNTIME)/%.o: %.cpp
	$(CXX) $(GNPS_FLAGS) $(OPTIMISE_RUNTIME) -c -o $@ $<
endif

ifdef MAKE_HEADERS
# clang records the paths of a precompiled header's sources and reads them again, so none of them may be a file of ours.
$(HEADERS)/headers.h.gch:
	printf '#include "%s"\n' verilated.h verilated_timing.h verilated_vcd_c.h > $(HEADERS)/headers.h
	$(CXX) $(GNPS_FLAGS) -O0 -Wno-pragma-once-outside-header -x c++-header -o $@ \
	  -include $(GNPS_INCLUDE)/verilated.h -include $(GNPS_INCLUDE)/verilated_timing.h $(GNPS_INCLUDE)/verilated_vcd_c.h
endif
