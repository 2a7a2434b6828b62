add_executable(teasel_benchmark)
teasel_sources(teasel_benchmark .)
target_sources(teasel_benchmark PRIVATE ../tests/support/instrument.cpp ../tests/support/signals.cpp)
target_link_libraries(teasel_benchmark PRIVATE teasel_engine)

# Only that it runs: times on a shared machine prove nothing.
add_test(NAME benchmark COMMAND teasel_benchmark --quick)
