/* A small event-scheduling kit in the style of Law and Kelton's simlib. */

#ifndef SIMLIB_H
#define SIMLIB_H

extern float sim_time;

/* Events happen in order of time, and then in the order in which they were scheduled. */
void event_schedule(float time, int type);
/* Moves sim_time on to the next event, and returns its type. */
int timing(void);

/* Lists 0 to 3 are first in, first out. */
void list_file(int list, float value);
float list_remove(int list);
int list_size(int list);
/* The time-average length of the list so far. */
float filest(int list);

float expon(float mean, int stream);
float uniform(float a, float b, int stream);
float lcgrand(int stream);

#endif
