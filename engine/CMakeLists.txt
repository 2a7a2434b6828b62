find_path(CONCURRENTQUEUE_INCLUDE concurrentqueue.h
    PATH_SUFFIXES concurrentqueue/moodycamel concurrentqueue moodycamel REQUIRED)

add_library(teasel_engine STATIC)
teasel_sources(teasel_engine .)
target_include_directories(teasel_engine SYSTEM PUBLIC "${CONCURRENTQUEUE_INCLUDE}")
target_link_libraries(teasel_engine PUBLIC teasel_dsp Threads::Threads)
